using Solvers.Compressible.Model;
using Solvers.Core;
using Solvers.SingleMachine;

namespace Solvers.Compressible.Algorithms;

/// <summary>Plans and solves one kind of objective, on a valid instance.</summary>
internal abstract class ObjectiveSolver
{
    protected ObjectiveSolver(CompressibleInstance instance)
    {
        Instance = instance;
        Jobs = CompressibleModel.Of(instance);
        Budget = Jobs.Usable(instance.Budget);
    }

    protected CompressibleInstance Instance { get; }

    protected LinearJobs Jobs { get; }

    /// <summary>The instance's budget, or the sum of all caps if that is no more.</summary>
    protected double Budget { get; }

    public abstract Candidate[] Candidates();

    public abstract PartOutcome Solve(Part part, SolveContext context);

    public abstract TradeoffCurve Tradeoff(TradeoffStage stage);
}
