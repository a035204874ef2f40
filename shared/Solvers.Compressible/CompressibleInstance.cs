using Solvers.Core;

namespace Solvers.Compressible;

/// <summary>What a <see cref="CompressibleInstance"/> minimises.</summary>
public enum CompressibleObjective
{
    /// <summary>The last end.</summary>
    Makespan,

    /// <summary>The largest end − due, which may be negative.</summary>
    MaxLateness,

    /// <summary>The largest tardiness cost of any job.</summary>
    MaxCost,

    /// <summary>The sum of weight·end.</summary>
    TotalCompletion,
}

/// <summary>A job that, with resource u, takes duration − compression·u.</summary>
public sealed record CompressibleJob
{
    /// <summary>Its name; by default its 1-based position.</summary>
    public string? Id { get; init; }

    /// <summary>Its time with no resource.</summary>
    public required double Duration { get; init; }

    /// <summary>The time that each unit of resource saves.</summary>
    public double Compression { get; init; }

    /// <summary>The most resource that it can take.</summary>
    public double MaxResource { get; init; }

    /// <summary>Its earliest start, for the makespan only.</summary>
    public double? Release { get; init; }

    /// <summary>When it should end. Maximum lateness needs it, and maximum cost takes 0 by default.</summary>
    public double? Due { get; init; }

    /// <summary>What each unit of time until its end costs, for total completion.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The cost of ending late, for maximum cost; by default the instance's.</summary>
    public Cost? TardinessCost { get; init; }

    /// <summary>The ids of the jobs that must end before it starts.</summary>
    public IReadOnlyList<string> After { get; init; } = [];
}

/// <summary>One machine, free from 0, and jobs that a shared resource shortens.</summary>
public sealed record CompressibleInstance : Instance
{
    /// <inheritdoc/>
    public override string Problem => CompressibleFamily.ProblemName;

    /// <summary>What to minimise.</summary>
    public CompressibleObjective Objective { get; init; }

    /// <summary>The most resource for all jobs together; by default there is no such ceiling.</summary>
    public double? Budget { get; init; }

    /// <summary>The cost of ending late for jobs without their own; by default the tardiness itself.</summary>
    public Cost? TardinessCost { get; init; }

    /// <summary>The jobs, at least one.</summary>
    public required IReadOnlyList<CompressibleJob> Jobs { get; init; }

    internal string IdOf(int job) => Core.Toolkit.Ids.OrPosition(Jobs[job].Id, job);

    internal string[] JobIds() => [.. Enumerable.Range(0, Jobs.Count).Select(IdOf)];

    internal bool HasPrecedences() => Jobs.Any(job => job.After.Count > 0);

    internal Cost CostOf(CompressibleJob job) => job.TardinessCost ?? TardinessCost ?? Cost.Unit;

    /// <summary>For each job of a valid instance, the positions of the jobs that it waits for.</summary>
    internal int[][] Predecessors(string[] ids)
    {
        var indexOf = ids.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        return [.. Jobs.Select(job => job.After.Select(id => indexOf[id]).ToArray())];
    }
}
