using Solvers.Core;
using Solvers.Deteriorating.Model;
using Solvers.SingleMachine;

namespace Solvers.Deteriorating.Algorithms;

/// <summary>
/// Plans and solves the makespan and the sum of ends under a budget, and the least resource under a limit on either.
/// </summary>
internal sealed class ResourceSolver
{
    private readonly DeterioratingInstance _instance;
    private readonly LinearJobs _jobs;
    private readonly ResourceGoal _goal;
    private readonly SortingRule[] _rules;

    public ResourceSolver(DeterioratingInstance instance)
    {
        _instance = instance;
        _jobs = DeterioratingModel.Of(instance);
        var budget = _jobs.Usable(instance.Budget);
        var measure = instance.MeasuresMakespan ? "makespan" : "sum of ends";
        _goal = instance.Limit is { } limit
            ? new LimitGoal(limit.Makespan ?? limit.TotalCompletion ?? 0, measure, _jobs.Count) { Offset = _jobs.Offset() }
            : new BudgetGoal(budget);
        _rules =
        [
            new ShortestFirst(instance, _jobs),
            new FastestGrowthFirst(instance, _jobs),
            new ScaledByGrowth(instance, _jobs),
            new FixedResource(instance, _jobs, SettledResource(budget)),
        ];
    }

    public static IReadOnlyList<AlgorithmInfo> Algorithms { get; } =
        [ShortestFirst.Info, FastestGrowthFirst.Info, ScaledByGrowth.Info, FixedResource.Info, PricedBranchAndBound.Info];

    public Candidate[] Candidates() =>
    [
        .. _rules.Select(rule => Candidate.When(rule.Algorithm, rule.Condition, () => rule.Order() is not null)),
        PricedBranchAndBound.Candidate,
        LocalSearch.Candidate,
    ];

    public PartOutcome Solve(Part part, SolveContext context) =>
        TradeoffStage.Solve(part, context, Tradeoff, own => Optimise(own, context));

    private PartOutcome Optimise(Part part, SolveContext context)
    {
        if (_rules.FirstOrDefault(rule => rule.Algorithm == context.Algorithm)?.Order() is { } order)
        {
            context.Budget.Spend(_jobs.Count);
            return new ResourceProblem(_jobs, _goal, context.Incumbent).SettleOrRefuse(order);
        }

        var problem = new ResourceProblem(_jobs.Within(_goal.MostResource), _goal, context.Incumbent);
        return context.Algorithm == PricedBranchAndBound.Info
            ? PricedBranchAndBound.Solve(problem, part, context)
            : LocalSearch.Solve(problem, part, context);
    }

    /// <summary>Each job's resource if the budget leaves no choice, and otherwise null.</summary>
    private double[]? SettledResource(double budget)
    {
        if (budget == 0)
            return new double[_jobs.Count];
        return budget == _jobs.Cap.Sum() && _instance.Limit is null ? _jobs.Cap : null;
    }

    private TradeoffCurve Tradeoff(TradeoffStage stage)
    {
        var measure = _instance.MeasuresMakespan ? "makespan" : "total-completion";
        var order = _rules.Where(rule => rule is not FixedResource || _jobs.Cap.Sum() == 0)
            .Select(rule => rule.Order()).FirstOrDefault(found => found is not null);
        return order is null
            ? stage.Search(_jobs, _goal, measure)
            : new Polyline(_jobs.Fill(order).Corners()).ToCurve(measure);
    }
}
