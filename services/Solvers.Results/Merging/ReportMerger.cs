using Microsoft.EntityFrameworkCore;
using Solvers.Catalog;
using Solvers.Contracts;
using Solvers.Core;
using Solvers.Hosting;
using Solvers.Slicing;
using Solvers.Storage;

namespace Solvers.Results;

/// <summary>
/// Enters a worker's report in its run. Any order and any number of copies give a right answer: the best schedule wins,
/// bounds only rise, and an outcome counts only while its part is still there.
/// </summary>
internal sealed class ReportMerger(FarmStore store, InstanceCache instances, ILogger<ReportMerger> logger)
{
    /// <summary>Returns whether the run still had a use for the report.</summary>
    public async Task<bool> MergeAsync(SliceReport report, CancellationToken cancellation)
    {
        using var activity = FarmTelemetry.Start("merge");
        var json = report.Findings ?? await store.ReadAsync(db =>
            db.Uploads.Where(upload => upload.Id == report.UploadId)
                .Select(upload => upload.Json).FirstOrDefaultAsync(cancellation));
        if (json is null)
            return false;

        var findings = FarmJson.Unpack<SliceFindings>(json);
        var best = await CheckAsync(report.RunId, findings.Best, cancellation);

        // Many slices find the same schedule at about the same time, and only the first report of it needs the lock.
        var isOldNews = findings is { Stage: SliceStage.Running, LowerBound: double.NegativeInfinity } && best is null;
        if (isOldNews && report.UploadId is null)
            return false;
        return await store.ChangeRunAsync(report.RunId, async locked =>
        {
            if (report.UploadId is { } uploadId)
                await locked.Db.Uploads.Where(upload => upload.Id == uploadId).ExecuteDeleteAsync(cancellation);
            if (locked.Run.HasEnded)
                return false;
            var isFailure = findings.Stage is SliceStage.Crashed or SliceStage.Refused;
            if (isFailure && await AwaitsNewerWorkerAsync(locked, report, findings.Error))
                return false;
            await EnterAsync(locked, report, findings, best);
            return true;
        }, cancellation);
    }

    /// <summary>Fails the run of a report that cannot be merged. Its bounds came from the same solver, so they go too.</summary>
    public Task<bool> RejectAsync(SliceReport report, Exception cause, CancellationToken cancellation) =>
        store.ChangeRunAsync(report.RunId, async locked =>
        {
            if (locked.Run.HasEnded || await AwaitsNewerWorkerAsync(locked, report, cause.Message))
                return false;
            locked.Run.Ledger = locked.Run.Ledger with
            {
                LowerBound = double.NegativeInfinity,
                ClosedBound = double.NegativeInfinity,
            };
            await locked.FailAsync($"A worker's report could not be accepted. {cause.Message}");
            return true;
        }, cancellation);

    private static async Task EnterAsync(LockedRun locked, SliceReport report, SliceFindings findings, BestSchedule? best)
    {
        var run = locked.Run;
        var part = locked.FindPart(report.PartId);
        var isCurrentClaim = part?.ClaimId == report.ClaimId;
        if (part is not null && isCurrentClaim)
            run.SecondsUsed = run.ClockAt(part.Since.AddSeconds(findings.Seconds));
        if (best is not null)
            locked.Offer(best);
        run.Ledger = run.Ledger.Raise(findings.LowerBound);

        // An outcome is true whoever holds the part by now. Any other ending concerns only the claim that it came from.
        var endsSlice = part is not null && findings.Stage != SliceStage.Running
            && (isCurrentClaim || findings.Outcome is not null);
        if (part is not null && endsSlice)
        {
            var slice = new SliceView(
                part.WorkerName ?? "",
                part.Kind,
                part.Since,
                Math.Round(findings.Seconds, 4),
                findings.Stage,
                findings.Outcome?.Open.Count ?? 0);
            (run.History, run.WorkUsed) = (run.History.With(slice), run.WorkUsed + findings.Work);
            run.SecondsUsed += isCurrentClaim ? 0 : findings.Seconds;
            await EndSliceAsync(locked, part, findings);
        }

        var result = run.Ledger.Summarise(run.Problem, null, run.Objective);
        run.Status = result.Status;
        var last = run.History.Progress is [.., var point] ? point : new ProgressPoint(0, null, null);
        if ((last.Objective, last.LowerBound) != (result.Objective, result.LowerBound))
            run.History =
                run.History.With(new ProgressPoint(Math.Round(run.SecondsUsed, 4), result.Objective, result.LowerBound));
        if (endsSlice)
            await locked.AdvanceAsync();
    }

    private static Task EndSliceAsync(LockedRun locked, StoredPart part, SliceFindings findings)
    {
        if (findings.Outcome is { } outcome)
            return locked.EnterAsync(part, outcome, Pacing.MaySplit(findings));

        LockedRun.Release(part);
        return findings.Stage switch
        {
            SliceStage.Crashed => locked.CountFailureAsync(part, findings.Error ?? ""),
            SliceStage.Refused => locked.FailAsync(findings.Error ?? ""),
            _ => Task.CompletedTask,
        };
    }

    /// <summary>
    /// During an upgrade, a worker may meet an instance or a part that its release cannot read, which is no fault of the run's.
    /// Its failure is then ignored, so that the part is found lost and is sent again, at a pace that makes no storm.
    /// </summary>
    private async Task<bool> AwaitsNewerWorkerAsync(LockedRun locked, SliceReport report, string? error)
    {
        if (locked.FindPart(report.PartId) is not { WorkerId: { } workerId } part)
            return false;
        var status = await locked.Db.Workers.Where(beat => beat.Id == workerId).Select(beat => beat.Status).FirstOrDefaultAsync();
        if (status is null || status.Release >= WorkerStatus.ThisRelease)
            return false;
        logger.WorkerTooOld(report.RunId, part.WorkerName, error);
        return true;
    }

    /// <summary>Checks a worker's schedule again, outside the run's lock, and trusts only the objective computed here.</summary>
    private async Task<BestSchedule?> CheckAsync(Guid runId, Solution? claimed, CancellationToken cancellation)
    {
        if (claimed is null || await store.BriefAsync(runId, cancellation) is not { HasEnded: false } run
            || run.Objective <= claimed.Objective)
            return null;
        return await instances.GetAsync(run, cancellation) is { } instance
            ? CheckedSchedule.Of(Families.Named(instance.Problem), instance, claimed.Schedule)
            : null;
    }
}
