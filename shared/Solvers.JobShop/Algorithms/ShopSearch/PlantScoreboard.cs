using Solvers.Core;
using Solvers.JobShop.Algorithms.Proving;
using Solvers.JobShop.Algorithms.ShopSearch.ListAnnealing;
using Solvers.JobShop.Algorithms.ShopSearch.Replanning;
using Solvers.JobShop.Model.Plants;

namespace Solvers.JobShop.Algorithms.ShopSearch;

/// <summary>
/// Where the threads that work on a real shop meet: it keeps the best schedule in ticks, and hands it on to the run.
/// </summary>
internal sealed class PlantScoreboard : IProofBoard
{
    /// <summary>The work between two checked offers, for each operation. A check takes a few units for each.</summary>
    private const int WorkPerOffer = 60;

    /// <summary>In a replanning, so many times the work of restoring the plan goes by before the next offer.</summary>
    private const int WorkPerRestoring = 15;

    /// <summary>Sums of costs in floating point are trusted to this share of their size.</summary>
    private const double SumNoise = 1e-10;

    private readonly Lock _gate = new();
    private readonly Incumbent _incumbent;
    private readonly Exchange? _exchange;
    private PlantSchedule? _untold;
    private PlantSchedule? _best;
    private PlantSchedule? _unpublished;
    private long _nextOfferAt;
    private double _highestLevel = double.PositiveInfinity;

    public PlantScoreboard(Plant plant, SolveContext context)
    {
        (Plant, Budget, _incumbent, _exchange) = (plant, context.Budget, context.Incumbent, context.Exchange);
        if (_incumbent.Best is not { } known)
            return;

        // The checker forgives what ticks do not, and on a fine grid a time does not survive the way through a double. Timing
        // the schedule again makes it valid in ticks, unless that breaks a hard date or a longest wait.
        var read = PlantSchedule.From(plant, known.Schedule);
        var timed = new ListSchedule(plant, new CostScale(plant));
        timed.Load(read.Order, read.Choices, read.Starts);
        Start = timed.ToSchedule();
        if (timed.Energy.Violation == 0)
            Keep(Start, isNews: false);
    }

    public Plant Plant { get; }

    public Budget Budget { get; }

    public int Workers => _exchange?.Parts ?? 1;

    /// <summary>The last best schedule that came from another worker.</summary>
    public PlantSchedule? Heard { get; private set; }

    /// <summary>
    /// The run's best schedule when the slice began, moved onto the ticks. Unlike the best, it need not be valid.
    /// </summary>
    public PlantSchedule? Start { get; }

    /// <summary>The best valid schedule held here. Another worker may hold a better one.</summary>
    public PlantSchedule? Best => Volatile.Read(ref _best);

    /// <summary>The best objective known anywhere.</summary>
    public double Objective => Math.Min(Best?.Objective ?? double.PositiveInfinity, _incumbent.Objective);

    public double LowerBound => _incumbent.LowerBound;

    public bool IsSettled => Settles(LowerBound);

    public double Level => Math.Min(Volatile.Read(ref _highestLevel), LevelBelow(Objective));

    public bool Settles(double bound) =>
        _incumbent.Precision.Proves(bound, Objective) || double.IsPositiveInfinity(bound) || Level < bound;

    public double BoundAbove(double level)
    {
        var (step, constant) = (Plant.Objective.Step, Plant.Objective.Constant);
        var next = step > 0 && double.IsFinite(level)
            ? constant + step * (Math.Floor((level - constant) / step - 1e-6) + 1)
            : level;
        return Math.Min(Objective, Math.Max(level, next));
    }

    public void Refute(double level) => _incumbent.RaiseBound(BoundAbove(level));

    /// <summary>Whether a value is better than the best held here by more than rounding, and so worth a schedule.</summary>
    public bool Improves(double objective) =>
        Best is not { } best || objective < best.Objective - SumNoise * 1e-2 * Math.Abs(best.Objective);

    /// <summary>Keeps a schedule, which must be valid, if it is the best. Returns whether it was.</summary>
    public bool Submit(PlantSchedule schedule) => Keep(schedule, isNews: true);

    /// <summary>The same for a schedule from another worker.</summary>
    public void Hear(PlantSchedule schedule) => Heard = Keep(schedule, isNews: false) ? schedule : Heard;

    /// <summary>The best schedule, if it was found here since the last call.</summary>
    public PlantSchedule? TakeNews() => Interlocked.Exchange(ref _untold, null);

    /// <summary>
    /// Takes a schedule that a proof has found at a level. The board's level then falls in any case: if rounding made the
    /// schedule look better than it is, the proof steps past it, and the bound that it reaches in the end is that much lower.
    /// </summary>
    public void SubmitFit(PlantSchedule schedule, double level)
    {
        Submit(schedule);
        lock (_gate)
        {
            if (Level >= level)
                Volatile.Write(ref _highestLevel, Math.BitDecrement(level - (Objective - level)));
        }
    }

    /// <summary>Records a bound on every schedule in ticks, rounded up to the next value that a schedule can have.</summary>
    public void RaiseBound(double bound)
    {
        var (step, constant) = (Plant.Objective.Step, Plant.Objective.Constant);
        if (step > 0 && double.IsFinite(bound))
            bound = constant + step * Math.Ceiling((bound - constant) / step - SumNoise * (1 + Math.Abs(bound) / step));

        // A user's own schedule may owe its cost to what the checker forgives.
        _incumbent.RaiseBound(_incumbent.Best is { } known && Start is not null ? Math.Min(bound, known.Objective) : bound);
    }

    /// <summary>Publishes now and then, but not when the end of the call is about to do so anyway.</summary>
    public void PublishIfDue()
    {
        if (Budget.WorkDone >= Volatile.Read(ref _nextOfferAt) && Budget.RemainingWork > 4 * Plant.Count)
            Publish();
    }

    /// <summary>Offers the best schedule to the run, unless that has one as good.</summary>
    public void Publish()
    {
        if (Interlocked.Exchange(ref _unpublished, null) is not { } best || best.Objective >= _incumbent.Objective)
            return;
        Volatile.Write(ref _nextOfferAt, Budget.WorkDone + (long)WorkPerOffer * Plant.Count);
        _incumbent.Offer((Plant.Planned is null ? best : NearerToPlan(best)).ToSchedule());
    }

    private bool Keep(PlantSchedule schedule, bool isNews)
    {
        lock (_gate)
        {
            if (schedule.Objective >= _best?.Objective)
                return false;
            Volatile.Write(ref _best, _unpublished = schedule);
            _untold = isNews ? schedule : null;
        }

        PublishIfDue();
        return true;
    }

    /// <summary>Every offer is restored first, because the run would refuse a later one that is only as good.</summary>
    private PlantSchedule NearerToPlan(PlantSchedule schedule)
    {
        var restorer = new PlanRestorer(Plant);
        var restored = restorer.Restore(schedule);
        Budget.Spend(restorer.Work);
        Interlocked.Add(ref _nextOfferAt, WorkPerRestoring * restorer.Work);
        return restored;
    }

    /// <summary>Halfway down to the next value that a schedule in ticks can have. A user's own may lie between two.</summary>
    private double LevelBelow(double objective)
    {
        var step = Plant.Objective.Step;
        var cutoff = _incumbent.Precision.Cutoff(objective);
        if (step == 0 || !double.IsFinite(objective) || objective - cutoff > step / 4)
            return cutoff;
        return Plant.Objective.Constant + step * (Math.Ceiling((cutoff - Plant.Objective.Constant) / step) - 0.5);
    }
}
