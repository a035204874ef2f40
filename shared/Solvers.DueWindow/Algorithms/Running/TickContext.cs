using Solvers.Core;
using Solvers.DueWindow.Algorithms.Tables;
using Solvers.DueWindow.Model;

namespace Solvers.DueWindow.Algorithms.Running;

/// <summary>One call of the solver, shared by its threads. Algorithms speak to it in ticks and in bounds on the model.</summary>
internal sealed class TickContext
{
    /// <summary>What a scheme that is asked for by name alone may lose.</summary>
    private const double DefaultEpsilon = 0.1;

    private readonly SolveContext _call;
    private readonly Lazy<ZoneOrders> _orders;
    private KnownLayout? _best;

    public TickContext(DueWindowInstance instance, SolveContext context)
    {
        _call = context;
        Model = new TickModel(instance);
        Scale = new BoundScale(Model, Incumbent.Precision);
        _orders = new Lazy<ZoneOrders>(() => new ZoneOrders(Model));
    }

    public SolveOptions Options => _call.Options;

    /// <summary>The planned algorithm.</summary>
    public AlgorithmInfo Algorithm => _call.Algorithm;

    public Incumbent Incumbent => _call.Incumbent;

    /// <inheritdoc cref="SolveContext.SplitInto"/>
    public int SplitInto => _call.SplitInto;

    public TickModel Model { get; }

    public BoundScale Scale { get; }

    public ZoneOrders Orders => _orders.Value;

    public RowKernel Kernel { get; init; }

    public Budget Budget => _call.Budget;

    /// <summary>The work that one thread can do in the whole run. On a farm that may far pass a slice's budget.</summary>
    public double RunWork => _call.Exchange is { } farm
        ? Math.Min(Options.AllowedSeconds() * farm.WorkPerSecond, Options.WorkLimit ?? double.PositiveInfinity)
        : Budget.RemainingWork;

    /// <summary>The error that a scheme may make.</summary>
    public double Epsilon => Options.Epsilon ?? DefaultEpsilon;

    /// <summary>The best cost known, in the model's terms.</summary>
    public double BestCost => Incumbent.Objective - Model.SunkCost;

    /// <summary>Whatever costs this much or more is of no use.</summary>
    public double Cutoff => Scale.Cutoff(BestCost);

    /// <summary>The best published bound on the whole instance.</summary>
    public double LowerBound => Math.Max(0, Incumbent.LowerBound);

    public bool IsProved => Incumbent.IsProved;

    /// <summary>Hands in a layout, if it is better than the best known.</summary>
    public void Offer(BlockLayout layout)
    {
        if (!(layout.Cost(Model) < BestCost))
            return;
        var schedule = layout.ToSchedule(Model);
        Volatile.Write(ref _best, new KnownLayout(schedule, layout));
        Incumbent.Offer(schedule);
    }

    /// <summary>The best schedule held here, whoever found it; null if there is none, or only another worker has one.</summary>
    public BlockLayout? BestLayout()
    {
        if (Incumbent.Best?.Schedule is not { } schedule)
            return null;
        var best = Volatile.Read(ref _best);
        if (!ReferenceEquals(best?.Schedule, schedule))
            Volatile.Write(ref _best, best = new KnownLayout(schedule, BlockLayout.From(Model, schedule)));
        return best!.Layout;
    }

    /// <summary>Records a bound on the whole model.</summary>
    public void RaiseBound(double bound) => Incumbent.RaiseBound(Scale.Publish(bound));

    /// <summary>Records work, and returns whether any more is allowed.</summary>
    public bool Spend(double units)
    {
        Budget.Spend((long)Math.Ceiling(units));
        return !Budget.IsExhausted;
    }

    /// <inheritdoc cref="PauseRule.ShouldPause"/>
    public bool ShouldPause(double loading, double since) => _call.ShouldPause(loading, since);

    /// <summary>A meter for one thread.</summary>
    public WorkMeter NewMeter() => WorkMeter.InUnits(Budget);

    private sealed record KnownLayout(Schedule Schedule, BlockLayout Layout);
}
