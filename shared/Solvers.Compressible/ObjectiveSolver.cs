using Solvers.Core;
using Solvers.Core.Resources;

namespace Solvers.Compressible;

/// <summary>Plans and solves one kind of objective, on a valid instance.</summary>
internal abstract class ObjectiveSolver
{
    protected ObjectiveSolver(CompressibleInstance instance)
    {
        var ids = instance.JobIds();
        Instance = instance;
        Jobs = new LinearJobs
        {
            Ids = ids,
            Longest = [.. instance.Jobs.Select(job => job.Duration)],
            Growth = new double[ids.Length],
            Compression = [.. instance.Jobs.Select(job => job.MaxResource > 0 ? job.Compression : 0)],
            Cap = [.. instance.Jobs.Select(job => job.Compression > 0 ? job.MaxResource : 0)],
            Weight = [.. instance.Jobs.Select(job => job.Weight)],
            Precedences = instance.HasPrecedences() ? new Precedences(instance.Predecessors(ids)) : null,
        };
        var caps = Jobs.Cap.Sum();
        Budget = instance.Budget is { } given && given < caps * (1 - 1e-15) ? given : caps;
    }

    protected CompressibleInstance Instance { get; }

    protected LinearJobs Jobs { get; }

    /// <summary>The instance's budget, or the sum of all caps if that is no more.</summary>
    protected double Budget { get; }

    public abstract Case[] Cases();

    public abstract PartOutcome Solve(Part part, SolveContext context);

    public abstract TradeoffCurve Tradeoff(Meter meter);
}
