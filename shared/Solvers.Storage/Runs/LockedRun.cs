using Microsoft.EntityFrameworkCore;
using Solvers.Contracts;
using Solvers.Core;
using Solvers.Slicing;

namespace Solvers.Storage;

/// <summary>
/// A run and its open parts inside a transaction that holds the run's lock. Every change to a run goes through here, so a
/// run ends once, and its parts, its ledger and the messages about it always agree. Several changes may be made to it in turn.
/// </summary>
internal sealed class LockedRun
{
    /// <summary>A part whose attempts fail this many times fails its run.</summary>
    public const int MostAttempts = 3;

    /// <summary>Less time than this is not worth another slice.</summary>
    private const double ShortestSliceSeconds = 0.005;

    private readonly (RunState State, double? Objective, double Bound, bool Cancelling, int Parts) _before;
    private readonly List<StoredPart> _parts;
    private BestSchedule? _newBest;
    private RunDocument? _newBestDocument;
    private TradeoffCurve? _newTradeoff;
    private bool _endedUnderWorkers;
    private int _retries;

    private LockedRun(FarmDb db, Run run, List<StoredPart> parts, DateTime now)
    {
        (Db, Run, _parts, Now) = (db, run, parts, now);
        _before = (run.State, run.Objective, run.Ledger.LowerBound, run.CancelRequestedAt is not null, parts.Count);
    }

    public FarmDb Db { get; }

    public Run Run { get; }

    public IReadOnlyList<StoredPart> Parts => _parts;

    public DateTime Now { get; }

    public bool HasRunningParts => _parts.Any(part => part.State == PartState.Running);

    /// <summary>Locks those of some runs that exist.</summary>
    public static async Task<Dictionary<Guid, LockedRun>> OpenAsync(FarmDb db, Guid[] ids, TimeProvider clock)
    {
        var runs = await db.LockRunsAsync(ids);
        var parts = (await db.Parts.Where(part => ids.Contains(part.RunId)).ToListAsync()).ToLookup(part => part.RunId);
        var now = clock.GetUtcNow().UtcDateTime;
        return runs.ToDictionary(run => run.Id, run => new LockedRun(db, run, [.. parts[run.Id]], now));
    }

    /// <summary>Adds a new run with its parts and their messages. Nobody else can see it yet, so it needs no lock.</summary>
    public static void Create(FarmDb db, Run run, IEnumerable<Part> parts, BestSchedule? start)
    {
        // An attempt that was rolled back has left its start's objective here, which would keep the start from being stored.
        run.Objective = null;
        db.Runs.Add(run);
        var created = new LockedRun(db, run, [], run.CreatedAt);
        if (start is not null)
            created.Offer(start);
        run.Status = run.Ledger.StatusOf(run.Objective);
        foreach (var part in parts)
            created.Dispatch(created.Add(part, maySplit: true));
    }

    public StoredPart? FindPart(Guid id) => _parts.Find(part => part.Id == id);

    /// <summary>Keeps a checked schedule if it is the best.</summary>
    public void Offer(BestSchedule best)
    {
        if (best.Solution.Objective >= Run.Objective)
            return;
        if (_newBestDocument is null)
        {
            _newBestDocument = new RunDocument { RunId = Run.Id, Kind = DocumentKind.BestSchedule, Json = [] };
            Db.Entry(_newBestDocument).State = Run.Objective is null ? EntityState.Added : EntityState.Modified;
        }

        _newBestDocument.Json = FarmJson.Pack(best);
        (Run.Objective, _newBest) = (best.Solution.Objective, best);
    }

    /// <summary>The best schedule, even if this transaction has not yet saved it.</summary>
    public async Task<BestSchedule?> BestScheduleAsync() => _newBest ?? await Db.BestScheduleAsync(Run, CancellationToken.None);

    /// <summary>Gives a part to a worker, and starts the run's clock unless another part keeps it going.</summary>
    public void Claim(StoredPart part, Guid claimId, Guid workerId, string workerName)
    {
        if (!_parts.Any(other => other != part && other.State == PartState.Running))
            Run.ClockOrigin = Now.AddSeconds(-Run.SecondsUsed);
        part.State = PartState.Running;
        part.Since = Now;
        part.ClaimId = claimId;
        part.WorkerId = workerId;
        part.WorkerName = workerName;
        Run.State = RunState.Running;
        Run.StartedAt ??= Now;
    }

    /// <summary>
    /// Replaces a part by the open parts of its outcome, which wait undispatched for <see cref="AdvanceAsync"/>.
    /// </summary>
    public async Task EnterAsync(StoredPart part, PartOutcome outcome, bool maySplit)
    {
        _parts.Remove(part);
        Db.Parts.Remove(part);
        foreach (var open in outcome.Open)
            Add(open, maySplit);

        // The curve may be large, so it is a document and stays out of the ledger.
        Run.Ledger = Run.Ledger.Enter(outcome with { Tradeoff = null }, _parts.Select(open => open.LowerBound));
        if (outcome.Tradeoff is not null)
        {
            _newTradeoff = outcome.Tradeoff;
            await Db.Documents.Where(d => d.RunId == Run.Id && d.Kind == DocumentKind.Tradeoff).ExecuteDeleteAsync();
            Db.Documents.Add(
                new RunDocument { RunId = Run.Id, Kind = DocumentKind.Tradeoff, Json = FarmJson.Pack(_newTradeoff) });
        }
    }

    /// <summary>Takes a part from its worker, to wait undispatched for <see cref="AdvanceAsync"/>.</summary>
    public static void Release(StoredPart part) => (part.State, part.ClaimId, part.WorkerId) = (PartState.Parked, null, null);

    /// <summary>Counts a failed attempt at a part, and fails the run if that was the last.</summary>
    public async Task CountFailureAsync(StoredPart part, string cause)
    {
        _retries++;
        if (++part.FailedAttempts >= MostAttempts)
            await FailAsync($"A part of this run failed {MostAttempts} times, so it is not tried again. The last time, {cause}");
    }

    /// <summary>Enters a slice of a part that ended without a report, because its worker died or lost the broker.</summary>
    public Task CountLostSliceAsync(StoredPart part)
    {
        Run.History = Run.History.With(new SliceView(part.WorkerName ?? "", part.Kind, part.Since, 0, SliceStage.Crashed, 0));
        return CountFailureAsync(
            part, $"the worker {part.WorkerName} stopped while solving it. Look for a lack of memory there.");
    }

    /// <summary>Ends the run if it is over, and otherwise sends out every part that is neither queued nor running.</summary>
    public async Task AdvanceAsync()
    {
        if (Run.HasEnded)
            return;
        Run.Status = Run.Ledger.StatusOf(Run.Objective);
        var reason = ReasonToStop();

        // Short of a proof, the slices still running may yet bring a better schedule, and they are about to end.
        if (reason is null)
            _parts.Where(part => part.State == PartState.Parked).ToList().ForEach(Dispatch);
        else if (reason == StopReason.Proved || !HasRunningParts)
            await EndAsync(reason.Value);
    }

    public Task FailAsync(string error)
    {
        Run.Error = error.Replace('\0', ' ');
        return EndAsync(StopReason.Failed);
    }

    /// <summary>Puts the run in its final state, and stores the messages that say so.</summary>
    public async Task EndAsync(StopReason reason)
    {
        _endedUnderWorkers = HasRunningParts;
        Run.StopReason = reason;
        Run.EndedAt = Now;
        Run.Status = Run.Ledger.StatusOf(Run.Objective);
        Run.State = reason switch
        {
            StopReason.Cancelled => RunState.Cancelled,
            StopReason.Failed => RunState.Failed,
            _ => RunState.Completed,
        };
        _parts.ForEach(Release);
        if (reason == StopReason.Proved)
            Db.Parts.RemoveRange(_parts);

        Db.Outbox.Add(OutboxEntry.For(Run, OutboxKind.RunEnded, Run.ToView(), Now, $"run.ended.{Run.Id}"));
        if (Run.ReplyTo is not null)
            await ReplyAsync();
    }

    /// <summary>Stores the reply to a run that came by queue and has ended.</summary>
    public async Task ReplyAsync()
    {
        const int LargestReply = 1_000_000;
        var best = await BestScheduleAsync();
        var result = Run.ToView(best, _newTradeoff ?? await Db.TradeoffAsync(Run, CancellationToken.None)).Result;
        var reply = new QueueReply(Run.CorrelationId, FarmJson.Spell(Run.State), Run.Id, result, Error: Run.Error);
        var entry = OutboxEntry.For(Run, OutboxKind.Reply, reply, Now, Run.ReplyTo);
        if (entry.Body.Length > LargestReply)
        {
            reply = reply with { Result = Run.ToView().Result, ResultPath = $"/api/v1/runs/{Run.Id}/result" };
            entry = OutboxEntry.For(Run, OutboxKind.Reply, reply, Now, Run.ReplyTo);
        }

        Db.Outbox.Add(entry);
    }

    /// <summary>What this transaction changed, or null if nothing that anyone waits for.</summary>
    public RunChange? Change()
    {
        var started = _before.State == RunState.Queued && Run.StartedAt is not null;
        var improved = Run.Objective != _before.Objective || Run.Ledger.LowerBound > _before.Bound;
        var ended = Run.HasEnded && _before.State < RunState.Completed;
        var cancelling = Run.CancelRequestedAt is not null && !_before.Cancelling;
        var hasNewsForParts = _before.Parts > 1 && !Run.HasEnded && (improved || Pacing.IsNews(_before.Parts, _parts.Count));
        var concernsWorkers = _endedUnderWorkers || (HasRunningParts && cancelling) || hasNewsForParts;
        return started || improved || ended || cancelling || concernsWorkers || _retries > 0
            ? new(Run, started, improved, ended, _retries, _parts.Count, concernsWorkers)
            : null;
    }

    private StopReason? ReasonToStop()
    {
        // A curve arrives with its part's outcome, which a proof of the schedule alone must not cut short.
        var awaitsCurve = Run.Options.Tradeoff && _parts.Count > 0;
        if (Run.Status is SolveStatus.Optimal or SolveStatus.Infeasible && !awaitsCurve)
            return StopReason.Proved;
        if (Run.CancelRequestedAt is not null)
            return StopReason.Cancelled;
        if (Run.WorkUsed >= Run.Options.WorkLimit)
            return StopReason.WorkLimit;

        // However short the limit, the first part gets its turn, which gives a schedule and a bound.
        var awaitsFirstTurn = Run.History.SliceCount < MostAttempts && _parts.Any(part => part.Kind == Part.Whole.Kind);
        if (Run.SecondsUsed >= Run.Options.AllowedSeconds() - ShortestSliceSeconds && !awaitsFirstTurn)
            return StopReason.TimeLimit;
        return _parts.Count == 0 ? StopReason.Finished : null;
    }

    private StoredPart Add(Part part, bool maySplit)
    {
        var stored = StoredPart.Of(Run, part, maySplit);
        (stored.State, stored.Since) = (PartState.Parked, Now);
        _parts.Add(stored);
        Db.Parts.Add(stored);
        return stored;
    }

    private void Dispatch(StoredPart part)
    {
        (part.State, part.Since) = (PartState.Waiting, Now);
        var rank = SolvePart.RankOf(Run.Priority, hasStarted: Run.StartedAt is not null);
        part.Dispatch++;
        var message = new SolvePart(Run.Id, part.Id, part.Dispatch, Run.Queue, rank);
        Db.Outbox.Add(OutboxEntry.For(Run, OutboxKind.SolvePart, message, Now));
    }
}
