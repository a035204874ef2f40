using System.Text.Json.Serialization;
using Solvers.Core;

namespace Solvers.Contracts;

/// <summary>Where a run is in its life. The last three are final: such a run never changes again.</summary>
public enum RunState
{
    /// <summary>Stored, and waiting for its first slice.</summary>
    Queued,

    /// <summary>Started.</summary>
    Running,

    /// <summary>Ended by a proof, a limit, or the end of its algorithm.</summary>
    Completed,

    /// <summary>Stopped by a user. Its best schedule is kept.</summary>
    Cancelled,

    /// <summary>The farm could not finish it. Its best schedule is kept.</summary>
    Failed,
}

/// <summary>Which runs get a worker first.</summary>
public enum RunPriority
{
    /// <summary>Only when nothing else waits.</summary>
    Low,

    /// <summary>The default.</summary>
    Normal,

    /// <summary>Ahead of the others.</summary>
    High,
}

/// <summary>One instance being solved on the farm.</summary>
public sealed record RunView
{
    /// <summary>The run's id.</summary>
    public required Guid Id { get; init; }

    /// <summary>Where it is in its life.</summary>
    public required RunState State { get; init; }

    /// <summary>The instance's name.</summary>
    public string? Name { get; init; }

    /// <summary>The instance's family.</summary>
    public required string Problem { get; init; }

    /// <summary>The queue that its parts travel on.</summary>
    public required string Queue { get; init; }

    /// <summary>Its priority.</summary>
    public RunPriority Priority { get; init; }

    /// <summary>The options that it was submitted with.</summary>
    public required SolveOptions Options { get; init; }

    /// <summary>The batch that it belongs to.</summary>
    public Guid? BatchId { get; init; }

    /// <summary>The run that it retries or continues.</summary>
    public Guid? ParentId { get; init; }

    /// <summary>When it was stored.</summary>
    public DateTimeOffset CreatedAt { get; init; }

    /// <summary>When its first slice began.</summary>
    public DateTimeOffset? StartedAt { get; init; }

    /// <summary>When it ended.</summary>
    public DateTimeOffset? EndedAt { get; init; }

    /// <summary>Whether a user has asked to stop it.</summary>
    public bool CancelRequested { get; init; }

    /// <summary>Why it ended.</summary>
    public StopReason? StopReason { get; init; }

    /// <summary>Why it failed.</summary>
    public string? Error { get; init; }

    /// <summary>The id of its OpenTelemetry trace.</summary>
    public string? TraceId { get; init; }

    /// <summary>The best so far. In lists and events it comes without its schedule.</summary>
    public required SolveResult Result { get; init; }

    /// <summary>Whether the state is final.</summary>
    [JsonIgnore]
    public bool HasEnded => State >= RunState.Completed;
}

/// <summary>A page of runs.</summary>
/// <param name="Runs">The runs, without their schedules.</param>
/// <param name="Next">The value of <c>after</c> that gives the next page; absent on the last.</param>
public sealed record RunPage(IReadOnlyList<RunView> Runs, Guid? Next);

/// <summary>The answer to a submission, once it is safely stored.</summary>
/// <param name="Id">The new run, or the new batch.</param>
/// <param name="Runs">A batch's runs, in the order of its instances and then of its options.</param>
/// <param name="Notes">How the file was read, such as the columns that were ignored.</param>
public sealed record Acceptance(Guid Id, IReadOnlyList<Guid>? Runs = null, IReadOnlyList<string>? Notes = null);

/// <summary>The summary of a batch.</summary>
/// <param name="Id">The batch.</param>
/// <param name="Total">Its number of runs.</param>
/// <param name="Ended">How many of them have ended.</param>
/// <param name="States">The number of runs in each state.</param>
/// <param name="Statuses">The number of runs with each status.</param>
/// <param name="Seconds">The time spent solving, over all runs.</param>
/// <param name="Best">The run with the least objective, if all runs solve one instance.</param>
public sealed record BatchView(
    Guid Id, int Total, int Ended, IReadOnlyDictionary<RunState, int> States, IReadOnlyDictionary<SolveStatus, int> Statuses,
    double Seconds, Guid? Best);
