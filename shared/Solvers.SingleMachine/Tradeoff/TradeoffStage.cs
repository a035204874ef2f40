using Solvers.Core;

namespace Solvers.SingleMachine;

/// <summary>
/// The trade-off curve, which a run traces before it solves the instance. While the curve is paused, its part holds the whole
/// search space and the run gets no bound, because a run ends as soon as its schedule is proved.
/// </summary>
internal sealed class TradeoffStage
{
    private const string Kind = "tradeoff";

    /// <summary>Five minutes, over all slices.</summary>
    private const double MostSteps = 3e11;

    /// <summary>The curve takes 70% of the budget, and leaves the rest for the instance itself.</summary>
    private const double StepsPerUnitLeft = 700;

    private static readonly PartCodec Codec = new(Version: 1);

    private readonly SolveContext _context;
    private readonly PartReader? _checkpoint;
    private readonly double _allowed;
    private Part? _paused;

    private TradeoffStage(SolveContext context, PartReader? checkpoint)
    {
        _context = context;
        _checkpoint = checkpoint;
        _allowed = checkpoint?.ReadDouble() ?? Math.Min(MostSteps, StepsPerUnitLeft * context.Budget.RemainingWork);
        Meter = WorkMeter.InSteps(context.Budget).Share(Math.Min(_allowed, StepsPerUnitLeft * context.Budget.RemainingWork));
    }

    /// <summary>What the curve may spend.</summary>
    public WorkMeter Meter { get; }

    /// <summary>Works on any part of a run that may have asked for a curve.</summary>
    /// <param name="part">The part.</param>
    /// <param name="context">The call.</param>
    /// <param name="trace">Traces the curve.</param>
    /// <param name="solve">Works on a part of the instance itself.</param>
    public static PartOutcome Solve(
        Part part, SolveContext context, Func<TradeoffStage, TradeoffCurve> trace, Func<Part, PartOutcome> solve)
    {
        if (part.Kind != Kind && !(part.IsWhole && context.Options.Tradeoff))
            return solve(part);
        using var checkpoint = part.IsWhole ? null : Codec.Open(part.Data);
        var stage = new TradeoffStage(context, checkpoint);
        var curve = trace(stage);
        var outcome = stage._paused is { } paused ? new PartOutcome(double.PositiveInfinity, [paused]) : solve(Part.Whole);
        return outcome with { Tradeoff = curve };
    }

    /// <summary>The curve as far as a <see cref="TradeoffSearch"/> gets in this slice.</summary>
    /// <param name="jobs">The jobs, with their whole caps.</param>
    /// <param name="goal">The instance's own goal, for which a run that pauses gets a first schedule.</param>
    /// <param name="measure">The value's name.</param>
    public TradeoffCurve Search(LinearJobs jobs, ResourceGoal goal, string measure)
    {
        var search = new TradeoffSearch(jobs, Meter, () => _context.Budget.ShouldYield);
        var curve = search.Run(measure, _checkpoint);
        if (!search.IsPaused)
            return curve;

        var incumbent = _context.Incumbent;
        var problem = new ResourceProblem(jobs, goal, incumbent);
        search.SampledOrders.ForEach(problem.Offer);
        var data = Codec.Write(writer =>
        {
            writer.Write(_allowed - Meter.Total);
            search.Write(writer);
        });
        _paused = new Part(Kind, data, incumbent.Precision.Proves(0, incumbent.Objective) ? double.NegativeInfinity : 0);
        return curve;
    }
}
