using Solvers.Core;
using Solvers.SingleMachine;

namespace Solvers.Compressible.Algorithms;

/// <summary>1 | prec, p = a − cu | ΣwC.</summary>
internal sealed class CompletionSolver(CompressibleInstance instance) : ObjectiveSolver(instance)
{
    private const string Measure = "total-completion";

    public static IReadOnlyList<AlgorithmInfo> Algorithms { get; } =
        [ShortestFirst.Info, FixedResource.Info, PricedBranchAndBound.Info, LocalSearch.Info];

    public override Candidate[] Candidates() =>
        [ShortestFirst.For(Jobs), FixedResource.For(Jobs, Budget), PricedBranchAndBound.Candidate, LocalSearch.Candidate];

    public override PartOutcome Solve(Part part, SolveContext context)
    {
        var problem = new ResourceProblem(Jobs.Within(Budget), new BudgetGoal(Budget), context.Incumbent);
        if (context.Algorithm == ShortestFirst.Info)
            return problem.Settle(ShortestFirst.Order(Jobs)!);
        if (context.Algorithm == FixedResource.Info)
            return problem.Settle(FixedResource.Order(Jobs, Budget));
        return context.Algorithm == PricedBranchAndBound.Info
            ? PricedBranchAndBound.Solve(problem, part, context)
            : LocalSearch.Solve(problem, part, context);
    }

    public override TradeoffCurve Tradeoff(TradeoffStage stage)
    {
        var hasNoChoice = Jobs.Precedences is null && Jobs.Cap.Sum() == 0;
        var order = hasNoChoice ? FixedResource.Order(Jobs, 0) : ShortestFirst.Order(Jobs);
        return order is null
            ? stage.Search(Jobs, new BudgetGoal(Budget), Measure)
            : new Polyline(Jobs.Fill(order).Corners()).ToCurve(Measure);
    }
}
