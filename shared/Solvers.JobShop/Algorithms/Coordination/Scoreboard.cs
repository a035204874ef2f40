using Solvers.Core;
using Solvers.JobShop.Algorithms.Proving;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.Coordination;

/// <summary>The windows that a schedule must fit to be at most a level.</summary>
internal sealed record Target(double Level, Windows Windows);

/// <summary>
/// Where the threads of one call meet: it times the orders that they find, keeps the best, and tells them the level to search
/// at next. That level only falls, so whatever was learnt at an earlier one still holds.
/// </summary>
internal sealed class Scoreboard : IProofBoard
{
    /// <summary>The work between two checked offers, for each operation. A check takes about one unit for each.</summary>
    private const int WorkPerOffer = 20;

    private readonly Lock _gate = new();
    private readonly Incumbent _incumbent;
    private readonly Exchange? _exchange;
    private int[]? _untold;
    private Target? _target;
    private Timing? _unpublished;
    private double _objective = double.PositiveInfinity;
    private double _highestLevel = double.PositiveInfinity;
    private long _nextOfferAt;

    public Scoreboard(Problem problem, SolveContext context)
    {
        Problem = problem;
        Budget = context.Budget;
        _incumbent = context.Incumbent;
        _exchange = context.Exchange;
        if (_incumbent.Best is { } known)
        {
            BestOrder = Timing.OrderOf(problem, known.Schedule);
            Hear(BestOrder);
        }

        _incumbent.RaiseBound(Math.Min(problem.Floor, Objective));
    }

    public Problem Problem { get; }

    public Budget Budget { get; }

    public int Workers => _exchange?.Parts ?? 1;

    /// <summary>The best order held here. Another worker may hold a better one.</summary>
    public int[]? BestOrder { get; private set; }

    public double Objective => Math.Min(Volatile.Read(ref _objective), _incumbent.Objective);

    public double LowerBound => _incumbent.LowerBound;

    public bool IsSettled => Settles(LowerBound);

    /// <summary>What a schedule must fit to be better than the best. It is the same object until the level falls.</summary>
    public Target Target
    {
        get
        {
            lock (_gate)
            {
                var level = Level;
                return _target = _target?.Level == level ? _target : new Target(level, Problem.WindowsAt(level));
            }
        }
    }

    /// <summary>The level of <see cref="Target"/>.</summary>
    public double Level => Math.Min(Volatile.Read(ref _highestLevel), Problem.LevelBelow(Objective));

    /// <summary>Times an order, and keeps it if it meets the deadlines and is the best.</summary>
    public void Submit(int[] order) => Keep(order, isNews: true);

    /// <summary>The same for an order that the other workers know.</summary>
    public void Hear(int[] order) => Keep(order, isNews: false);

    /// <summary>The best order, if it was found here since the last call.</summary>
    public int[]? TakeNews() => Interlocked.Exchange(ref _untold, null);

    /// <summary>
    /// Takes an order that fits a target in ticks. The level then falls in any case: if rounding made the order look better
    /// than it is, the search steps past it, and the bound that it proves in the end is that much lower.
    /// </summary>
    public void SubmitFit(int[] order, Target target)
    {
        Submit(order);
        lock (_gate)
        {
            if (Level < target.Level)
                return;
            var gap = Objective - target.Level;
            Volatile.Write(ref _highestLevel, double.IsFinite(gap) ? Math.BitDecrement(target.Level - gap) : double.MinValue);
        }
    }

    /// <summary>Records that no schedule at all fits at a level.</summary>
    public void Refute(double level) => _incumbent.RaiseBound(BoundAbove(level));

    /// <summary>Whether a bound leaves no level to search at.</summary>
    public bool Settles(double bound) =>
        Problem.Precision.Proves(bound, Objective) || double.IsPositiveInfinity(bound) || Level < bound;

    /// <summary>
    /// The bound on whatever was refuted at a level. It stops at the best objective, because a user's own schedule may owe
    /// its cost to the checker's tolerance.
    /// </summary>
    public double BoundAbove(double level) => Math.Min(Objective, Problem.BoundAbove(level));

    /// <summary>Publishes now and then, but not when the end of the call is about to do so anyway.</summary>
    public void PublishIfDue()
    {
        if (Budget.WorkDone >= Volatile.Read(ref _nextOfferAt) && Budget.RemainingWork > 2 * Problem.Shop.Count)
            Publish();
    }

    /// <summary>Offers the best schedule to the run, unless that has one as good.</summary>
    public void Publish()
    {
        if (Interlocked.Exchange(ref _unpublished, null) is not { } timing || timing.Objective >= _incumbent.Objective)
            return;
        Volatile.Write(ref _nextOfferAt, Budget.WorkDone + (long)WorkPerOffer * timing.Order.Length);
        var schedule = timing.ToSchedule();
        CriticalChains.Remember(schedule, Problem, timing);
        _incumbent.Offer(schedule);
    }

    private void Keep(int[] order, bool isNews)
    {
        Budget.Spend(1 + order.Length / (Problem.IsRegular ? 16 : 4));
        if (Timing.Of(Problem, [.. order]) is not { } timing)
            return;
        lock (_gate)
        {
            if (timing.Objective < _objective)
            {
                _unpublished = timing;
                BestOrder = timing.Order;
                _untold = isNews ? timing.Order : null;
                Volatile.Write(ref _objective, timing.Objective);
            }
        }

        PublishIfDue();
    }
}
