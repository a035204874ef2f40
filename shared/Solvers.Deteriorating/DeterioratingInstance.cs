using Solvers.Core;

namespace Solvers.Deteriorating;

/// <summary>What a <see cref="DeterioratingInstance"/> minimises.</summary>
public enum DeterioratingObjective
{
    /// <summary>The last end, within the budget.</summary>
    Makespan,

    /// <summary>The sum of the ends, within the budget.</summary>
    TotalCompletion,

    /// <summary>The resource used, within the limit.</summary>
    TotalResource,

    /// <summary>The sum of how late each job ends. There is no resource.</summary>
    TotalTardiness,
}

/// <summary>A job that, started at S with resource u, takes duration + growth·S − compression·u.</summary>
public sealed record DeterioratingJob
{
    /// <summary>Its name; by default its 1-based position.</summary>
    public string? Id { get; init; }

    /// <summary>Its time if it starts at 0 with no resource.</summary>
    public double Duration { get; init; }

    /// <summary>The time that it gains for each unit of time that passes before it starts.</summary>
    public double Growth { get; init; }

    /// <summary>The time that each unit of resource saves.</summary>
    public double Compression { get; init; }

    /// <summary>The most resource that it can take.</summary>
    public double MaxResource { get; init; }

    /// <summary>When it should end. Total tardiness needs it, and the other objectives ignore it.</summary>
    public double? Due { get; init; }
}

/// <summary>What a schedule must achieve when the resource is minimised. Give exactly one of the two.</summary>
public sealed record DeterioratingLimit
{
    /// <summary>The latest that the last job may end.</summary>
    public double? Makespan { get; init; }

    /// <summary>The most that the ends may add up to.</summary>
    public double? TotalCompletion { get; init; }
}

/// <summary>One machine, and jobs that take longer the later they start.</summary>
public sealed record DeterioratingInstance : Instance
{
    /// <inheritdoc/>
    public override string Problem => DeterioratingFamily.ProblemName;

    /// <summary>What to minimise.</summary>
    public DeterioratingObjective Objective { get; init; }

    /// <summary>When the machine becomes free.</summary>
    public double Start { get; init; }

    /// <summary>The most resource for all jobs together; by default there is no such ceiling.</summary>
    public double? Budget { get; init; }

    /// <summary>What must be achieved, for <see cref="DeterioratingObjective.TotalResource"/> only.</summary>
    public DeterioratingLimit? Limit { get; init; }

    /// <summary>The jobs, at least one.</summary>
    public required IReadOnlyList<DeterioratingJob> Jobs { get; init; }

    /// <summary>Whether the time that is minimised or limited is the last end, and not a sum.</summary>
    internal bool MeasuresMakespan => Objective == DeterioratingObjective.Makespan || Limit?.Makespan is not null;

    internal string IdOf(int job) => Core.Toolkit.Ids.OrPosition(Jobs[job].Id, job);

    internal string[] JobIds() => [.. Enumerable.Range(0, Jobs.Count).Select(IdOf)];
}
