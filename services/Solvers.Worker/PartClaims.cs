using Microsoft.EntityFrameworkCore;
using Solvers.Core;
using Solvers.Hosting;
using Solvers.Slicing;
using Solvers.Storage;

namespace Solvers.Worker;

/// <summary>The answer to a claim. Null stands for a message that is stale or a duplicate, and leaves nothing to do.</summary>
internal abstract record Claim
{
    /// <summary>The part may only be claimed by a worker that does nothing else.</summary>
    public sealed record NeedsWholeWorker : Claim;

    /// <summary>The message came back to the queue while another claim holds the part.</summary>
    public sealed record Held(Guid? ClaimId, Guid? WorkerId) : Claim;

    /// <summary>The part is ours, with the seconds left to its run and the number of its open parts.</summary>
    public sealed record Granted(Run Run, Part Part, RunBrief Brief, Solution? Best, double SecondsLeft, int Parts, bool Alone)
        : Claim;
}

/// <summary>
/// Takes a part in the database before any work on it. That is what makes duplicates harmless, lets a stored cancel be seen,
/// and counts the attempts of a part that kills its workers.
/// </summary>
internal sealed class PartClaims(
    FarmStore store, SharedRunClaims shared, WorkerState worker, FarmSettings settings, MemoryPlan memory)
{
    /// <summary>A worker that misses this many beats in a row, just after its message came back, is taken for dead.</summary>
    private const int BeatsToMiss = 3;

    public async Task<Claim?> ClaimAsync(Slice slice, bool alone, CancellationToken cancellation)
    {
        if (await store.BriefAsync(slice.Message.RunId, cancellation) is not { HasEnded: false } brief)
            return null;
        var claim = await shared.TryAsync(brief, slice, alone) ?? await TryAsync(lostClaim: null);

        // The broker also redelivers when it has trouble of its own. The holder then lives, and reports by itself.
        while (claim is Claim.Held held)
            claim = await IsAliveAsync(held.WorkerId, cancellation) ? null : await TryAsync(held.ClaimId);
        return claim;

        Task<Claim?> TryAsync(Guid? lostClaim) => store.ChangeRunAsync(
            brief.RunId, locked => ClaimAsync(locked, brief, slice, lostClaim, alone, cancellation), cancellation);
    }

    /// <summary>Watches for a worker's next beat. That needs no clock of the other's, but a database that takes beats.</summary>
    private async Task<bool> IsAliveAsync(Guid? workerId, CancellationToken cancellation)
    {
        var first = await LastSeenAsync();
        for (var missed = 0; missed < BeatsToMiss; missed++)
        {
            await Task.Delay(WorkerBeat.Interval, cancellation);
            await store.DemandWritableAsync(cancellation);
            if (await LastSeenAsync() != first)
                return true;
        }

        return false;

        Task<DateTime> LastSeenAsync() => store.ReadAsync(db =>
            db.Workers.Where(beat => beat.Id == workerId).Select(beat => beat.SeenAt).FirstOrDefaultAsync(cancellation));
    }

    private async Task<Claim?> ClaimAsync(
        LockedRun locked, RunBrief brief, Slice slice, Guid? lostClaim, bool alone, CancellationToken cancellation)
    {
        var (run, message) = (locked.Run, slice.Message);
        if (locked.FindPart(message.PartId) is not { State: not PartState.Parked } part || part.Dispatch != message.Dispatch)
            return null;

        // Our own claim is there already if the answer to its commit was lost.
        if (part.State == PartState.Running && part.ClaimId != slice.ClaimId)
        {
            // The broker redelivers only when the holder's connection is gone. Any other copy is a duplicate.
            if (!message.Redelivered)
                return null;
            if (part.ClaimId != lostClaim)
                return new Claim.Held(part.ClaimId, part.WorkerId);
            await locked.CountLostSliceAsync(part);
            if (run.HasEnded)
                return null;
            (part.State, part.ClaimId) = (PartState.Waiting, null);
        }

        if (run.CancelRequestedAt is not null)
        {
            LockedRun.Release(part);
            await locked.AdvanceAsync();
            return null;
        }

        // A suspect runs alone, so that if it kills this worker too, no other run is blamed.
        if (!alone && (part.FailedAttempts > 0 || memory.NeedsWholeWorker(brief)))
            return new Claim.NeedsWholeWorker();

        locked.Claim(part, slice.ClaimId, worker.Id, settings.WorkerName);
        var data = part.Kind == Part.Whole.Kind
            ? []
            : await locked.Db.Set<PartData>().Where(row => row.Id == part.Id).Select(row => row.Bytes).SingleAsync(cancellation);
        var best = await locked.BestScheduleAsync();
        var secondsLeft = run.SecondsLeftAt(locked.Now);
        return new Claim.Granted(
            run, new Part(part.Kind, data, part.LowerBound), brief, best?.Solution, secondsLeft, locked.Parts.Count, alone);
    }
}
