using Microsoft.EntityFrameworkCore;
using Solvers.Contracts;
using Solvers.Core;
using Solvers.Hosting;
using Solvers.Slicing;
using Solvers.Storage;

namespace Solvers.Worker;

/// <summary>
/// Claims one of a run's several parts by a conditional update of the part's row alone, so that its workers do not queue at the
/// run's lock. That serves whenever a claim changes nothing in the run: its clock is going, it is not being cancelled, and the
/// part has never failed. The holder of the lock cannot overwrite such a claim: see <see cref="StoredPart.State"/>.
/// </summary>
internal sealed class SharedRunClaims(FarmStore store, WorkerState worker, FarmSettings settings, MemoryPlan memory)
{
    /// <summary>
    /// When a run's only running part splits, none runs until the first new one is claimed. The clock goes on through so short a
    /// gap, or every one of those claims would take the lock to start it again.
    /// </summary>
    private const double LongestChargedGapSeconds = 0.25;

    /// <summary>Returns null if the claim needs the lock. That includes every claim which is to be refused.</summary>
    public async Task<Claim.Granted?> TryAsync(RunBrief brief, Slice slice, bool alone) =>
        IsClockGoing(brief) && brief.Parts > 1 && !memory.NeedsWholeWorker(brief) && await TakeAsync(slice)
            ? await store.ReadAsync(db => LoadAsync(db, brief, slice, alone))
            : null;

    private bool IsClockGoing(RunBrief run) => run.ClockOrigin is { } origin
        && (run.HasRunningParts || (store.Now - origin).TotalSeconds - run.SecondsUsed < LongestChargedGapSeconds);

    private async Task<bool> TakeAsync(Slice slice)
    {
        var (runId, partId, dispatch, now) = (slice.Message.RunId, slice.Message.PartId, slice.Message.Dispatch, store.Now);
        var (claimId, workerId, workerName) = (slice.ClaimId, worker.Id, settings.WorkerName);
        var taken = await store.WriteAsync(
            db => db.Parts
                .Where(part => part.Id == partId && part.RunId == runId && part.Dispatch == dispatch)
                .Where(part => part.State == PartState.Waiting && part.FailedAttempts == 0)
                .Where(part => db.Runs.Any(run => run.Id == runId && run.CancelRequestedAt == null))
                .ExecuteUpdateAsync(set => set
                    .SetProperty(part => part.State, PartState.Running)
                    .SetProperty(part => part.Since, now)
                    .SetProperty(part => part.ClaimId, claimId)
                    .SetProperty(part => part.WorkerId, workerId)
                    .SetProperty(part => part.WorkerName, workerName)),
            CancellationToken.None);
        return taken == 1;
    }

    /// <summary>Reads all that a slice needs in one statement, without the run's history, which is most of its row.</summary>
    private async Task<Claim.Granted?> LoadAsync(FarmDb db, RunBrief brief, Slice slice, bool alone)
    {
        var (partId, claimId) = (slice.Message.PartId, slice.ClaimId);
        var found = await (
            from part in db.Parts
            join run in db.Runs on part.RunId equals run.Id
            where part.Id == partId && part.ClaimId == claimId
            select new
            {
                Part = new Part(part.Kind, part.Data!.Bytes, part.LowerBound),
                Run = new Run
                {
                    Id = run.Id,
                    Problem = run.Problem,
                    Queue = run.Queue,
                    Options = run.Options,
                    Ledger = run.Ledger,
                    SecondsUsed = run.SecondsUsed,
                    ClockOrigin = run.ClockOrigin,
                    WorkUsed = run.WorkUsed,
                    TraceParent = run.TraceParent,
                },
                Best = db.Documents.Where(document => document.RunId == run.Id && document.Kind == DocumentKind.BestSchedule)
                    .Select(document => document.Json).FirstOrDefault(),
            }).FirstOrDefaultAsync();
        if (found is null)
            return null;
        var best = found.Best is null ? null : FarmJson.Unpack<BestSchedule>(found.Best).Solution;
        return new Claim.Granted(found.Run, found.Part, brief, best, found.Run.SecondsLeftAt(store.Now), brief.Parts, alone);
    }
}
