using Solvers.Core;
using Solvers.Core.Resources;

namespace Solvers.Compressible;

/// <summary>Plans and solves one kind of objective, on a valid instance.</summary>
internal abstract class ObjectiveSolver
{
    protected ObjectiveSolver(CompressibleInstance instance)
    {
        (Instance, Jobs) = (instance, CompressibleModel.Of(instance));
        Budget = Jobs.Usable(instance.Budget);
    }

    protected CompressibleInstance Instance { get; }

    protected LinearJobs Jobs { get; }

    /// <summary>The instance's budget, or the sum of all caps if that is no more.</summary>
    protected double Budget { get; }

    public abstract Case[] Cases();

    public abstract PartOutcome Solve(Part part, SolveContext context);

    public abstract TradeoffCurve Tradeoff(Meter meter);
}
