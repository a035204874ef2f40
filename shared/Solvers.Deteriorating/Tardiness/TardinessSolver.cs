using Solvers.Core;
using Solvers.Core.Resources;

namespace Solvers.Deteriorating.Tardiness;

/// <summary>Plans and solves total tardiness.</summary>
internal sealed class TardinessSolver(DeterioratingInstance instance)
{
    private const string Proportional = "duration/growth is the same for all jobs, or there is no growth";

    private static readonly AlgorithmInfo Agreeable = new(
        "agreeable-sort",
        "1 | p = a + bS, agreeable | ΣT",
        "When duration, growth, their ratio and the due date all rise together. Optimal, O(n log n).");

    private static readonly AlgorithmInfo FewDates = new(
        "few-due-dates",
        "1 | p = a(1 + kS), few d | ΣT",
        "Proportional jobs. A programme over how many jobs of each due date are done. Optimal, O(n²) for two dates.");

    private static readonly AlgorithmInfo Decomposition = new(
        "decomposition",
        "1 | p = a(1 + kS) | ΣT",
        "Proportional jobs. Lawler's decomposition, memoised, with position elimination. Optimal for hundreds of jobs, "
            + "then local search.");

    private static readonly AlgorithmInfo Labels = new(
        "pareto-labels",
        "1 | p = a + bS | ΣT",
        "Any data. A programme over subsets with labels of end and tardiness. Optimal up to about 25 jobs, then local search.");

    private static readonly AlgorithmInfo Greedy = new(
        "two-date-greedy",
        "1 | p = a(1 + kS), d ∈ {d₁, d₂} | ΣT",
        "Algorithms A1 and A2 of Bachman, Janiak and Kozłowski. A heuristic with no guarantee, O(n log n).");

    private readonly TardyJobs _jobs = new(instance);

    public static IReadOnlyList<AlgorithmInfo> Algorithms { get; } = [Agreeable, FewDates, Decomposition, Labels, Greedy];

    public Case[] Cases()
    {
        var isProportional = new Lazy<bool>(_jobs.IsProportional);
        int[] dates =
            [.. _jobs.All.Select(job => job.Due).Distinct().Take(5).Select(due => _jobs.All.Count(job => job.Due == due))];
        var areFew = dates.Length <= 4 && FewDueDates.States(dates) <= (dates.Length <= 2 ? 5e8 : 5e7);
        return
        [
            new(Agreeable, "duration, growth, duration/growth and due all rise in one order", () =>
                _jobs.AgreeableOrder() is not null),
            new(
                FewDates,
                areFew ? $"there are few due dates, and {Proportional}" : Proportional,
                () => isProportional.Value,
                areFew),
            new(Decomposition, Proportional, () => isProportional.Value),
            new(Labels, "the data have no special structure", () => true),
            new(Greedy, $"there are at most two due dates, and {Proportional}", () => dates.Length <= 2 && isProportional.Value),
            new(DeterioratingFamily.LocalSearch, "it takes any data", () => true),
        ];
    }

    public PartOutcome Solve(Part part, SolveContext context)
    {
        var algorithm = context.Algorithm;
        var problem = new TardinessProblem(_jobs, DeterioratingModel.Of(instance), context.Incumbent)
        {
            QuickProofJobs = algorithm == Decomposition || algorithm == FewDates ? 120 : algorithm == Labels ? 16 : 0,
        };
        context.Budget.Spend(_jobs.Count);
        if (algorithm == Agreeable)
            return problem.Settle(_jobs.AgreeableOrder()!);
        if (algorithm == Greedy)
        {
            problem.Offer(Dispatching.TwoDateGreedy(_jobs));
            return PartOutcome.Closed(Math.Min(context.Incumbent.Objective, OverdueBound.Of(_jobs, new Meter(context.Budget))));
        }

        Proof? proof = algorithm == FewDates ? (_, _, meter) => Settle(FewDueDates.Solve(_jobs, meter))
            : algorithm == Decomposition ? (_, _, meter) => Settle(new LawlerDecomposition(_jobs, meter).Solve())
            : algorithm == Labels ? (_, _, meter) => new ParetoLabels(_jobs, problem, meter).Solve()
            : null;
        return new AnytimeSolver(problem, context, DeterioratingFamily.LocalSearch, proof).Solve(part);

        PartOutcome? Settle(int[]? order) => order is null ? null : problem.Settle(order);
    }
}
