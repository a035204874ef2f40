using Solvers.Core;
using Solvers.Core.Resources;

namespace Solvers.Deteriorating.Resource;

/// <summary>
/// Plans and solves the makespan and the sum of ends under a budget, and the least resource under a limit on either.
/// </summary>
internal sealed class ResourceSolver
{
    private static readonly AlgorithmInfo ShortestFirst = new(
        "shortest-first", "1 | p = a + bS − cu, agreeable | Cmax, ΣC, Σu",
        "When duration, growth and their ratio rise together while compression and the most it can save fall. Optimal, "
            + "O(n log n).");

    private static readonly AlgorithmInfo FastestGrowthFirst = new(
        "fastest-growth-first", "1 | p = a + bS − cu, a ≥ cm | Cmax, Σu",
        "For the makespan, when duration rises while growth, compression and the most it can save fall. Optimal, O(n log n).");

    private static readonly AlgorithmInfo ScaledByGrowth = new(
        "scaled-by-growth", "1 | p = b(k + S − ru) | Cmax, Σu",
        "For the makespan, when duration and compression are in proportion to growth, and maxResource rises with it. Optimal, "
            + "O(n log n).");

    private static readonly AlgorithmInfo FixedResource = new(
        "fixed-resource", "1 | p = a + bS | Cmax, ΣC",
        "When the budget is 0 or covers every job: always for the makespan, and for the sum of ends with agreeable data. "
            + "Optimal, O(n log n).");

    private static readonly AlgorithmInfo BranchAndBound = new(
        "priced-branch-and-bound", "1 | p = a + bS − cu | Cmax, ΣC, Σu",
        "Any data. Branch and bound on the order, with a Lagrangian bound over subsets. Optimal up to about 22 to 26 jobs, "
            + "then local search.");

    private readonly DeterioratingInstance _instance;
    private readonly LinearJobs _jobs;
    private readonly ResourceGoal _goal;
    private readonly (AlgorithmInfo Algorithm, string Condition, Func<int[]?> Order)[] _rules;

    public ResourceSolver(DeterioratingInstance instance)
    {
        (_instance, _jobs) = (instance, DeterioratingModel.Of(instance));
        var budget = _jobs.Usable(instance.Budget);
        _goal = instance.Limit is { } limit
            ? new LimitGoal(
                limit.Makespan ?? limit.TotalCompletion ?? 0, instance.MeasuresMakespan ? "makespan" : "sum of ends", _jobs.Count)
            : new BudgetGoal(budget);
        var fixedResource = budget == 0
            ? new double[_jobs.Count]
            : budget == _jobs.Cap.Sum() && instance.Limit is null ? _jobs.Cap : null;
        var rules = new SortingRules(instance, _jobs);
        _rules =
        [
            (
                ShortestFirst,
                "in one order duration, growth and duration/growth rise while compression and compression·maxResource fall",
                rules.ShortestFirst),
            (
                FastestGrowthFirst,
                "the measure is the makespan, no job can save more than its duration, "
                    + "and in one order duration rises while growth, compression and compression·maxResource fall",
                rules.FastestGrowthFirst),
            (
                ScaledByGrowth,
                "the measure is the makespan, duration and compression are in proportion to growth, "
                    + "and maxResource rises with growth",
                rules.ScaledByGrowth),
            (
                FixedResource,
                "every job's resource is settled beforehand and, for the sum of ends, time, growth and time/growth rise together",
                () => fixedResource is null ? null : rules.ForFixed(fixedResource)),
        ];
    }

    public static IReadOnlyList<AlgorithmInfo> Algorithms { get; } =
        [ShortestFirst, FastestGrowthFirst, ScaledByGrowth, FixedResource, BranchAndBound];

    public Case[] Cases() =>
    [
        .. _rules.Select(rule => new Case(rule.Algorithm, rule.Condition, () => rule.Order() is not null)),
        new(BranchAndBound, "the data fit no sorting rule", () => true),
        new(DeterioratingFamily.LocalSearch, "it takes any data", () => true),
    ];

    public PartOutcome Solve(Part part, SolveContext context)
    {
        var curve = part.IsWhole && context.Options.Tradeoff ? Tradeoff(context.Budget) : null;
        if (_rules.FirstOrDefault(rule => rule.Algorithm == context.Algorithm).Order?.Invoke() is { } order)
        {
            context.Budget.Spend(_jobs.Count);
            return new ResourceProblem(_jobs, _goal, context.Incumbent).SettleOrRefuse(order) with { Tradeoff = curve };
        }

        var problem = new ResourceProblem(_jobs.Within(_goal.MostResource), _goal, context.Incumbent);
        Proof? proof = context.Algorithm == BranchAndBound ? new PricedProof(problem, context).Prove : null;
        return new AnytimeSolver(problem, context, DeterioratingFamily.LocalSearch, proof).Solve(part) with { Tradeoff = curve };
    }

    private TradeoffCurve Tradeoff(Budget budget)
    {
        var measure = _instance.MeasuresMakespan ? "makespan" : "total-completion";
        var order = _rules.Where(rule => rule.Algorithm != FixedResource || _jobs.Cap.Sum() == 0)
            .Select(rule => rule.Order()).FirstOrDefault(found => found is not null);
        return order is null
            ? new TradeoffSearch(_jobs, TradeoffSearch.MeterFor(budget)).Run(measure)
            : new Polyline(_jobs.Fill(order).Corners()).ToCurve(measure);
    }
}
