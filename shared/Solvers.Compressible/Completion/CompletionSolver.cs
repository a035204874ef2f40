using Solvers.Core;
using Solvers.Core.Resources;
using Solvers.Core.Toolkit;

namespace Solvers.Compressible.Completion;

/// <summary>1 | prec, p = a − cu | ΣwC.</summary>
internal sealed class CompletionSolver(CompressibleInstance instance) : ObjectiveSolver(instance)
{
    private const string Measure = "total-completion";

    private static readonly AlgorithmInfo ShortestFirst = new(
        "shortest-first", "1 | p = a − cu, agreeable | ΣwC",
        "Without precedences, when duration rises while weight, compression and the most it can save fall. Optimal, O(n log n).");

    private static readonly AlgorithmInfo FixedResource = new(
        "fixed-resource",
        "1 | | ΣwC",
        "Without precedences, when the budget is 0 or covers every job: Smith's rule. Optimal, O(n log n).");

    private static readonly AlgorithmInfo BranchAndBound = new(
        "priced-branch-and-bound", "1 | prec, p = a − cu | ΣwC",
        "Any data. Branch and bound on the order, with a Lagrangian bound over subsets. Optimal up to about 26 jobs, "
            + "then local search.");

    private static readonly AlgorithmInfo LocalSearch = new(
        "local-search",
        "1 | prec, p = a − cu | ΣwC",
        "Any data and size. Iterated local search with a lower bound; optimal only if the two meet.");

    public static IReadOnlyList<AlgorithmInfo> Algorithms { get; } = [ShortestFirst, FixedResource, BranchAndBound, LocalSearch];

    public override Case[] Cases() =>
    [
        new(
            ShortestFirst,
            "no job waits for another, and in one order duration rises while weight, "
                + "compression and compression·maxResource fall",
            () => AgreeableOrder() is not null),
        new(FixedResource, "no job waits for another, and the budget is 0 or covers every job", () =>
            Jobs.Precedences is null && (Budget == 0 || Budget == Jobs.Cap.Sum())),
        new(BranchAndBound, "the data fit no sorting rule", () => true),
        new(LocalSearch, "it takes any data", () => true),
    ];

    public override PartOutcome Solve(Part part, SolveContext context)
    {
        var problem = new ResourceProblem(Jobs.Within(Budget), new BudgetGoal(Budget), context.Incumbent);
        if (context.Algorithm == ShortestFirst)
            return problem.Settle(AgreeableOrder()!);
        if (context.Algorithm == FixedResource)
            return problem.Settle(Jobs.ByRatio(problem.Jobs.Cap));
        Proof? proof = context.Algorithm == BranchAndBound ? new PricedProof(problem, context).Prove : null;
        return new AnytimeSolver(problem, context, LocalSearch, proof).Solve(part);
    }

    public override TradeoffCurve Tradeoff(Meter meter) =>
        (Jobs.Precedences is null && Jobs.Cap.Sum() == 0 ? Jobs.ByRatio(Jobs.Cap) : AgreeableOrder()) is { } order
            ? new Polyline(Jobs.Fill(order).Corners()).ToCurve(Measure)
            : new TradeoffSearch(Jobs, meter).Run(Measure);

    /// <summary>
    /// The order that is optimal for every budget, if the data agree on one. Swap two neighbours into it and give the first
    /// the larger of their savings: that takes no more resource, delays neither end, and gives the earlier to the heavier job.
    /// </summary>
    private int[]? AgreeableOrder()
    {
        var (rate, cap, weight) = (Jobs.Compression, Jobs.Cap, Jobs.Weight);
        return Jobs.Precedences is not null ? null : Orders.Fit(
            Jobs.Count,
            job => Jobs.Longest[job],
            (i, j) => (weight[j], rate[j], cap[j]).CompareTo((weight[i], rate[i], cap[i])),
            (i, j) => weight[i] >= weight[j] && rate[i] >= rate[j]
                && (cap[i] >= cap[j] || ExactDecimal.CompareProducts(rate[i], cap[i], rate[j], cap[j]) >= 0));
    }
}
