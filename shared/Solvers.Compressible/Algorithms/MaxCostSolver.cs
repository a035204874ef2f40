using Solvers.Compressible.Input;
using Solvers.Core;
using Solvers.SingleMachine;

namespace Solvers.Compressible.Algorithms;

internal sealed class MaxCostSolver(CompressibleInstance instance) : ObjectiveSolver(instance)
{
    /// <summary>Past this many jobs, a few dozen sorts are quicker than one quadratic pass.</summary>
    private const int MostForQuadratic = 5000;
    private const int Samples = 64;

    private readonly double[] _dues = [.. instance.Jobs.Select(job => job.Due ?? 0)];
    private readonly Cost[] _costs = [.. instance.Jobs.Select(instance.CostOf)];
    private readonly ProofPrecision _precision = CompressibleRounding.PrecisionOf(instance);

    public static IReadOnlyList<AlgorithmInfo> Algorithms { get; } = [LeastCostLast.Info, CostBisection.Info];

    public override Candidate[] Candidates() =>
    [
        Candidate.When(
            LeastCostLast.Info,
            "all jobs that can be shortened have the same compression",
            () => !Jobs.Compression.Where(rate => rate > 0).Distinct().Skip(1).Any(),
            isPreferred: Jobs.Count <= MostForQuadratic),
        Candidate.When(CostBisection.Info, "it takes any compressions and any number of jobs", () => true),
    ];

    public override PartOutcome Solve(Part part, SolveContext context)
    {
        // The levels also certify the quadratic rule's schedule, in one step, so no proof rests on how its sums were rounded.
        var meter = WorkMeter.InSteps(context.Budget);
        var search = new CostBisection(Jobs, _dues, _costs, Budget, _precision);
        if (context.Algorithm == LeastCostLast.Info
            && LeastCostLast.Solve(Jobs, _dues, _costs, Budget, meter) is var (order, resource))
            search.Consider(order, resource);
        search.Run(meter);
        context.Incumbent.Offer(search.Best!);
        return PartOutcome.Closed(Math.Min(search.LowerBound, context.Incumbent.Objective));
    }

    /// <summary>
    /// Costs may bend and jump, so the curve is sampled: each point is solved, and the lines between are not exact.
    /// </summary>
    public override TradeoffCurve Tradeoff(TradeoffStage stage)
    {
        var richest = Solve(Jobs.Cap.Sum());
        var most = richest.Used;
        List<TradeoffPoint> points = [Point(most, richest)];

        // Halving the spacing in rounds leaves the samples evenly spread, whenever the meter runs out.
        var shares = Enumerable.Range(1, Samples - 1).OrderByDescending(int.TrailingZeroCount)
            .Select(i => (double)i / Samples).Prepend(0);
        foreach (var share in shares.TakeWhile(share => most > 0 && (share == 0 || !stage.Meter.IsSpent)))
            points.Add(Point(share * most, Solve(share * most)));
        points.Sort((a, b) => a.Budget.CompareTo(b.Budget));
        for (var i = 1; i < points.Count; i++)
            points[i] = points[i] with { Objective = Math.Min(points[i].Objective, points[i - 1].Objective) };
        var last = points.FindIndex(point => _precision.Proves(points[^1].Objective, point.Objective));
        return new TradeoffCurve(
            "max-cost", last == 0 && _precision.Proves(richest.LowerBound, points[0].Objective), points[..(last + 1)]);

        CostBisection Solve(double budget)
        {
            var search = new CostBisection(Jobs, _dues, _costs, budget, _precision);
            search.Run(stage.Meter);
            return search;
        }

        static TradeoffPoint Point(double budget, CostBisection search) => new(budget, search.Objective, search.LowerBound);
    }
}
