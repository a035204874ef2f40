using Solvers.Core;

namespace Solvers.JobShop;

/// <summary>What a job shop minimises, with C an operation's end.</summary>
public enum JobShopObjective
{
    /// <summary>The largest C.</summary>
    Makespan,

    /// <summary>The largest C − due, over the operations with a due date. It may be negative.</summary>
    MaxLateness,

    /// <summary>The largest C − due, but at least 0.</summary>
    MaxTardiness,

    /// <summary>The largest baseCost + max(earlinessCost(dueFrom − C), tardinessCost(C − due)).</summary>
    MaxPenalty,
}

/// <summary>Jobs whose operations run in order, each on a given machine that runs one operation at a time.</summary>
public sealed record JobShopInstance : Instance
{
    internal const string FamilyName = "job-shop";

    /// <inheritdoc/>
    public override string Problem => FamilyName;

    /// <summary>What to minimise.</summary>
    public JobShopObjective Objective { get; init; }

    /// <summary>The earliness cost of operations without their own; by default 1 for each unit of time.</summary>
    public Cost? EarlinessCost { get; init; }

    /// <summary>The tardiness cost of operations without their own; by default 1 for each unit of time.</summary>
    public Cost? TardinessCost { get; init; }

    /// <summary>The jobs; at least one.</summary>
    public required IReadOnlyList<JobShopJob> Jobs { get; init; }
}

/// <summary>
/// The dates and costs of an operation or of a job. A job's <see cref="Release"/> is for its first operation and the rest
/// for its last, unless that operation has its own.
/// </summary>
public abstract record JobShopTerms
{
    private protected JobShopTerms()
    {
    }

    /// <summary>The hard earliest start; by default 0.</summary>
    public double? Release { get; init; }

    /// <summary>The hard latest end.</summary>
    public double? Deadline { get; init; }

    /// <summary>The earliest end that costs nothing; by default <see cref="Due"/>, which it may not pass.</summary>
    public double? DueFrom { get; init; }

    /// <summary>The latest end that costs nothing. It may be negative, for an order that is already overdue.</summary>
    public double? Due { get; init; }

    /// <summary>The cost of ending before <see cref="DueFrom"/>.</summary>
    public Cost? EarlinessCost { get; init; }

    /// <summary>The cost of ending after <see cref="Due"/>.</summary>
    public Cost? TardinessCost { get; init; }

    /// <summary>An amount added to the penalty whenever the end is; by default 0.</summary>
    public double? BaseCost { get; init; }
}

/// <summary>A chain of operations. It may visit a machine more than once.</summary>
public sealed record JobShopJob : JobShopTerms
{
    /// <summary>By default the job's 1-based position.</summary>
    public string? Id { get; init; }

    /// <summary>The operations, in the order in which they run; at least one.</summary>
    public required IReadOnlyList<JobShopOperation> Operations { get; init; }
}

/// <summary>One uninterrupted step of a job.</summary>
public sealed record JobShopOperation : JobShopTerms
{
    /// <summary>By default the job's id, a dot and the operation's 1-based position.</summary>
    public string? Id { get; init; }

    /// <summary>The name of the machine that runs it.</summary>
    public required string Machine { get; init; }

    /// <summary>How long it takes. With 0 it needs no machine time, and only its dates and precedences bind it.</summary>
    public required double Duration { get; init; }

    /// <summary>The ids of operations that must end before it starts, beside the previous one of its job.</summary>
    public IReadOnlyList<string> After { get; init; } = [];
}
