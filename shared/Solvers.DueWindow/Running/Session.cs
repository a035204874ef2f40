using Solvers.Core;
using Solvers.DueWindow.Model;
using Solvers.DueWindow.Tables;

namespace Solvers.DueWindow.Running;

/// <summary>One call of the solver, shared by its threads. Algorithms speak to it in ticks and in bounds on the model.</summary>
internal sealed class Session
{
    private const double DefaultEpsilon = 0.1;
    private readonly Lazy<Sides> _sides;
    private Tuple<Schedule, Layout>? _best;

    public Session(DueWindowInstance instance, SolveContext context)
    {
        Context = context;
        Model = new TickModel(instance);
        Scale = new BoundScale(Model);
        _sides = new Lazy<Sides>(() => new Sides(Model));
    }

    public SolveContext Context { get; }

    public TickModel Model { get; }

    public BoundScale Scale { get; }

    public Sides Sides => _sides.Value;

    public RowKernel Kernel { get; init; }

    public Budget Budget => Context.Budget;

    /// <summary>The error that a scheme may make.</summary>
    public double Epsilon => Context.Options.Epsilon ?? DefaultEpsilon;

    public double Objective => Context.Incumbent.Objective;

    /// <summary>Whatever costs this much or more is of no use.</summary>
    public double Cutoff => Scale.Cutoff(Objective);

    /// <summary>The best published bound on the whole instance.</summary>
    public double LowerBound => Math.Max(0, Context.Incumbent.LowerBound);

    public bool IsProved => Context.Incumbent.IsProved;

    /// <summary>Hands in a layout, if it is better than the best known.</summary>
    public void Offer(Layout layout)
    {
        if (!(layout.Cost(Model) < Objective))
            return;
        var schedule = layout.ToSchedule(Model);
        Volatile.Write(ref _best, Tuple.Create(schedule, layout));
        Context.Incumbent.Offer(schedule);
    }

    /// <summary>The best schedule held here, whoever found it; null if there is none, or only another worker has one.</summary>
    public Layout? BestLayout()
    {
        if (Context.Incumbent.Best?.Schedule is not { } schedule)
            return null;
        var best = Volatile.Read(ref _best);
        if (!ReferenceEquals(best?.Item1, schedule))
            Volatile.Write(ref _best, best = Tuple.Create(schedule, Layout.From(Model, schedule)));
        return best!.Item2;
    }

    /// <summary>Records a bound on the whole model.</summary>
    public void RaiseBound(double bound) => Context.Incumbent.RaiseBound(Scale.Publish(bound));

    /// <summary>Records work, and returns whether any more is allowed.</summary>
    public bool Spend(double units)
    {
        Budget.Spend((long)Math.Ceiling(units));
        return !Budget.IsExhausted;
    }
}
