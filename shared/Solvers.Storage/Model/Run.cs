using Solvers.Contracts;
using Solvers.Core;

namespace Solvers.Storage;

/// <summary>
/// One instance being solved. Its row is the lock for everything that belongs to it: see <see cref="LockedRun"/>.
/// </summary>
internal sealed class Run
{
    /// <summary>A version 7 id, so that ids sort by age.</summary>
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public Guid InstanceId { get; init; }

    public Guid? BatchId { get; init; }

    public Guid? ParentId { get; init; }

    public string? Name { get; init; }

    /// <summary>The name as searches see it. Neither database can be relied on to fold letters outside ASCII.</summary>
    public string? SearchName { get; init; }

    public required string Problem { get; init; }

    public required string Queue { get; init; }

    public RunPriority Priority { get; init; }

    /// <summary>Without <see cref="SolveOptions.StartFrom"/>: a start is stored as the run's first best schedule.</summary>
    public required SolveOptions Options { get; init; }

    public RunState State { get; set; }

    /// <summary>What <see cref="Ledger"/> says of <see cref="Objective"/>, kept as a column to filter by.</summary>
    public SolveStatus Status { get; set; }

    public StopReason? StopReason { get; set; }

    public string? Error { get; set; }

    /// <summary>The checked objective of the stored schedule; null exactly when there is none.</summary>
    public double? Objective { get; set; }

    public required RunLedger Ledger { get; set; }

    public RunHistory History { get; set; } = RunHistory.Empty;

    /// <summary>
    /// The time during which at least one part was on a worker. Waiting and lost slices do not count, apart from a brief gap
    /// between two slices of a run that has several parts.
    /// </summary>
    public double SecondsUsed { get; set; }

    /// <summary>While a part is on a worker, the moment at which <see cref="SecondsUsed"/> would have been 0.</summary>
    public DateTime? ClockOrigin { get; set; }

    public long WorkUsed { get; set; }

    public DateTime CreatedAt { get; init; }

    public DateTime? StartedAt { get; set; }

    public DateTime? CancelRequestedAt { get; set; }

    public DateTime? EndedAt { get; set; }

    /// <summary>The W3C context of the submission, under which every slice is traced.</summary>
    public string? TraceParent { get; init; }

    public string? ReplyTo { get; init; }

    public string? CorrelationId { get; init; }

    public bool HasEnded => State >= RunState.Completed;

    public string? TraceId => TraceParent?.Split('-')[1];

    public static string? SearchFormOf(string? text) => text?.Replace('\0', ' ').ToUpperInvariant();

    /// <summary>What the run's clock reads at a moment when one of its parts is running.</summary>
    public double ClockAt(DateTime time) => Math.Max(SecondsUsed, (time - (ClockOrigin ?? time)).TotalSeconds);

    public double SecondsLeftAt(DateTime time) => Options.AllowedSeconds() - ClockAt(time);

    /// <summary>The run as clients see it, with the schedule and the curve if they are given.</summary>
    public RunView ToView(BestSchedule? best = null, TradeoffCurve? tradeoff = null) => new()
    {
        Id = Id,
        State = State,
        Name = Name,
        Problem = Problem,
        Queue = Queue,
        Priority = Priority,
        Options = Options,
        BatchId = BatchId,
        ParentId = ParentId,
        CreatedAt = CreatedAt,
        StartedAt = StartedAt,
        EndedAt = EndedAt,
        CancelRequested = CancelRequestedAt is not null,
        StopReason = StopReason,
        Error = Error,
        TraceId = TraceId,
        Result = Ledger.Summarise(Problem, Name, Objective) with
        {
            StopReason = StopReason,
            Seconds = Math.Round(SecondsUsed, 4),
            Work = WorkUsed,
            CriticalChain = best?.CriticalChain,
            Terms = best?.Solution.Terms,
            Changes = best?.Solution.Changes,
            Window = best?.Solution.Schedule.Window,
            Schedule = best?.Solution.Schedule.Entries,
            Tradeoff = tradeoff,
        },
    };
}
