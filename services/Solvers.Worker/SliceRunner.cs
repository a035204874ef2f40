using System.Diagnostics;
using Solvers.Catalog;
using Solvers.Contracts;
using Solvers.Core;
using Solvers.Hosting;
using Solvers.Slicing;
using Solvers.Storage;

namespace Solvers.Worker;

/// <summary>Runs the solver on a claimed part, off the I/O threads, and reports as it goes and when it ends.</summary>
internal sealed class SliceRunner(
    InstanceCache instances,
    FarmStore store,
    SliceReporter reporter,
    BulletinPost post,
    MemoryPlan memory,
    FarmSettings settings,
    ILogger<SliceRunner> logger)
{
    private readonly Pacing _pacing = new(settings.SliceSeconds, settings.LongestSliceSeconds);
    private readonly SolverThreads _threads = new();

    public async Task RunAsync(Slice slice, Claim.Granted claim)
    {
        var clock = Stopwatch.StartNew();
        using var activity = FarmTelemetry.Start($"solve {claim.Part.Kind}");
        activity?.SetTag("solvers.run.id", claim.Run.Id).SetTag("solvers.part.id", slice.Message.PartId)
            .SetTag("solvers.worker", settings.WorkerName);
        SliceFindings findings;
        try
        {
            findings = await SolveAsync(slice, claim, clock);
        }
        catch (InvalidInputException exception)
        {
            findings = new SliceFindings { Stage = SliceStage.Refused, Error = exception.Message };
        }
        catch (OperationCanceledException) when (slice.Stopped.IsCancellationRequested)
        {
            findings = new SliceFindings { Stage = SliceStage.HandedBack };
        }
        catch (Exception exception)
        {
            logger.SliceCrashed(exception, claim.Run.Id, claim.Run.TraceId);
            activity?.SetStatus(ActivityStatusCode.Error).AddException(exception);
            var cause = exception is OutOfMemoryException
                ? "the worker ran out of memory."
                : $"the solver failed: {exception.Message}";
            findings = new SliceFindings { Stage = SliceStage.Crashed, Error = cause };
        }

        activity?.SetTag("solvers.slice.stage", FarmJson.Spell(findings.Stage));
        await reporter.SendLastAsync(slice, findings with { Seconds = clock.Elapsed.TotalSeconds });
    }

    private async Task<SliceFindings> SolveAsync(Slice slice, Claim.Granted claim, Stopwatch clock)
    {
        var (run, part) = (claim.Run, claim.Part);
        if (memory.Refusal(claim.Brief) is { } refusal)
            return new SliceFindings { Stage = SliceStage.Refused, Error = refusal };
        if (claim.SecondsLeft <= 0 && !part.IsWhole)
            return new SliceFindings { Stage = SliceStage.HandedBack };
        var instance = await Outage.OutlastAsync(logger, () => instances.GetAsync(claim.Brief, slice.Stopped), slice.Stopped);
        if (instance is null)
            return new SliceFindings { Stage = SliceStage.HandedBack };

        var family = Families.Named(run.Problem);
        var incumbent = new Incumbent(family, instance);
        if (claim.Best is { } best)
            incumbent.Offer(best.Schedule);
        var plan = family.Plan(instance, run.Options);
        var ledger = await CurrentLedgerAsync(run, plan, slice.Stopped);
        slice.Hear(new RunNews(run.Id, claim.Best?.Objective, ledger.LowerBound, Stop: false) { Parts = claim.Parts });
        var context = new SolveContext(run.Options, plan.Algorithm, BudgetFor(slice, claim, clock), incumbent)
        {
            Exchange = post.ExchangeFor(slice, run.Options),
        };
        slice.Attach(context);

        var progress = new SliceProgress(slice, context);
        var solving = _threads.RunAsync(() => family.Solve(instance, part, context));
        await reporter.SendProgressUntilAsync(solving, slice, progress, clock);
        var outcome = await solving;

        // A solver that is stopped short takes the run to be over, and may close its part on a weak bound. The run may go
        // on, though, on another worker or as a continuation, and then it needs that part whole.
        var gaveUp = slice.Stopped.IsCancellationRequested && outcome.Open.Count == 0
            && !incumbent.Precision.Proves(outcome.ClosedBound, incumbent.Objective) && double.IsFinite(outcome.ClosedBound);
        if (gaveUp && part.IsWhole)
            incumbent.RaiseBound(outcome.ClosedBound);
        return progress.Final() with
        {
            Stage = gaveUp ? SliceStage.HandedBack : SliceStage.Solved,
            Outcome = gaveUp ? null : outcome,
        };
    }

    /// <summary>Brings a ledger that an older version stored up to date, before any report is judged by it.</summary>
    private async Task<RunLedger> CurrentLedgerAsync(Run run, SolvePlan plan, CancellationToken cancellation)
    {
        var ledger = run.Ledger.Under(plan);
        if (!ReferenceEquals(ledger, run.Ledger))
            await Outage.OutlastAsync(logger, () => store.ChangeRunAsync(run.Id, Upgrade, cancellation), cancellation);
        return ledger;

        Task<bool> Upgrade(LockedRun locked)
        {
            if (!locked.Run.HasEnded)
                locked.Run.Ledger = locked.Run.Ledger.Under(plan);
            return Task.FromResult(true);
        }
    }

    private Budget BudgetFor(Slice slice, Claim.Granted claim, Stopwatch clock)
    {
        var options = claim.Run.Options;
        var secondsLeft = claim.SecondsLeft - clock.Elapsed.TotalSeconds;
        var limits = _pacing.LimitsFor(options, claim.Part, claim.Parts, secondsLeft, claim.Run.WorkUsed);
        return new Budget
        {
            Seconds = limits.Seconds,
            Work = limits.Work,
            SliceSeconds = limits.SliceSeconds,
            SliceWork = limits.SliceWork,
            LaterWork = limits.LaterSeconds * Budget.WorkPerSecond,
            Threads = Math.Min(options.Threads ?? int.MaxValue, settings.ThreadsPerSlot),
            MemoryBytes = memory.ForTables(claim.Brief, claim.Alone, options),
            Cancellation = slice.Stopped,
        };
    }
}
