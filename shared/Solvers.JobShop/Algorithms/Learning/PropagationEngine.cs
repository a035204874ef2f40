using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.Learning;

/// <summary>What a search knows of a shop beyond its durations, machines and precedences.</summary>
/// <param name="Lags">More precedences, which may form cycles.</param>
/// <param name="Gap">The least time between two operations of a machine, whatever runs between them.</param>
/// <param name="MoreLiterals">The pairs of literals that other rules need. They come after those of the orders.</param>
internal sealed record ShopExtras(IReadOnlyList<TimeLag> Lags, Func<int, int, long>? Gap, int MoreLiterals);

/// <summary>
/// Runs the propagators of the learning search over one trail, the cheap ones first, and explains what they did. The rules
/// that every shop needs are called directly, since they take most of the time. Others are added, and name what they watch.
/// </summary>
internal sealed class PropagationEngine
{
    /// <summary>Beyond this many operations on a machine, one sweep of edge finding costs more than it can save.</summary>
    private const int LongestSweptLane = 200;

    /// <summary>Under a millisecond, so that the caller can keep a time limit.</summary>
    private const int StepsPerCall = 100_000;

    /// <summary>Negative lags make short cycles common, so with lags every so many pushes in a row are looked at.</summary>
    private const int HopsPerCycleCheck = 16;

    /// <summary>With lags, bounds can creep round a cycle across closed time, and the root need not remember how.</summary>
    private const int MostRootRises = 100_000;

    // What each task costs in steps, fitted to running times.
    private const int StepsPerRise = 6;
    private const int StepsPerReason = 4;
    private const int StepsPerReasonAtom = 3;
    private readonly int _stepsPerBound;

    private readonly IPropagator[] _explainers = new IPropagator[Enum.GetValues<Cause>().Length];
    private readonly Precedences _precedences;
    private readonly EdgeFinder? _edges;
    private readonly CycleDetector _cycles;
    private readonly bool _hasLags;
    private IPropagator[] _deferring = [];
    private IPropagator[]?[]? _watchers;
    private (IPropagator[]? Before, IPropagator[] After) _lastWatched = (null, []);

    /// <summary>The rises that wait until those of hot operations are done with, from <see cref="_nextCold"/> on.</summary>
    private readonly List<int> _cold = [];
    private int _nextCold;

    /// <summary>The rises before this one have been visited, or wait among the cold ones.</summary>
    private int _propagated;

    public PropagationEngine(Shop shop, ShopExtras? extras = null)
    {
        Shop = shop;
        Trail = new Trail(shop.Duration, (int)Orderings.PairsOf(shop) + (extras?.MoreLiterals ?? 0));
        Reasons = new ReasonLog(Trail);
        Nogoods = new NogoodStore(Trail);
        Orderings = new Orderings(shop, Trail, extras?.Gap);
        Heat = new Heat(shop, Trail, Orderings);
        _precedences = new Precedences(shop, extras?.Lags ?? [], Trail);
        _cycles = new CycleDetector(Trail, _explainers);
        _hasLags = extras is not null;
        _stepsPerBound = 8 + shop.LongestLane / 4;
        Entrust(Cause.Precedence, _precedences);
        Entrust(Cause.Order, Orderings);
        Entrust(Cause.NoRoom, Orderings);
        Entrust(Cause.Nogood, Nogoods);
        Entrust(Cause.Logged, Reasons);
        if (shop.LongestLane <= LongestSweptLane)
        {
            _edges = new EdgeFinder(shop, Trail, Orderings, Reasons);
            Entrust(Cause.Wait, _edges);
            Defer(_edges);
        }
    }

    public Shop Shop { get; }

    public Trail Trail { get; }

    public ReasonLog Reasons { get; }

    public Orderings Orderings { get; }

    public NogoodStore Nogoods { get; }

    public Heat Heat { get; }

    /// <summary>Whether every consequence has been drawn.</summary>
    public bool IsQuiet => _propagated == Trail.Count && _cold.Count == 0 && NextWithWork() is null;

    /// <summary>Names the rule that explains the rises with a cause.</summary>
    public void Entrust(Cause cause, IPropagator rule) => _explainers[(int)cause] = rule;

    /// <summary>Adds a rule that puts off its work. It runs only when those before it have none.</summary>
    public void Defer(IPropagator rule) => _deferring = [.. _deferring, rule];

    /// <summary>Adds such rules ahead of edge finding.</summary>
    public void DeferFirst(IPropagator[] rules) => _deferring = [.. rules, .. _deferring];

    /// <summary>Has a rule hear of every rise of a bound.</summary>
    public void Watch(int bound, IPropagator rule)
    {
        _watchers ??= new IPropagator[Trail.Bounds.Length][];
        var before = _watchers[bound] ?? [];
        if (Array.IndexOf(before, rule) >= 0)
            return;

        // Long runs of literals have the same watchers, and share one list.
        if (_lastWatched.Before != before || _lastWatched.After[^1] != rule)
            _lastWatched = (before, [.. before, rule]);
        _watchers[bound] = _lastWatched.After;
    }

    /// <summary>The same for a bound and its twin.</summary>
    public void WatchBoth(int bound, IPropagator rule)
    {
        Watch(bound, rule);
        Watch(bound ^ 1, rule);
    }

    /// <summary>Draws consequences, until there are no more or it has taken many steps. Returns false on a conflict.</summary>
    public bool Propagate()
    {
        var trail = Trail;
        for (var limit = trail.Steps + StepsPerCall; trail.Steps < limit;)
        {
            if (_propagated < trail.Count)
            {
                if (!Meet(_propagated++))
                    return false;
            }
            else if (_cold.Count > 0)
            {
                if (!(_edges is { HasUrgentWork: true } ? _edges.Propagate() : Visit(TakeCold(), isHot: false)))
                    return false;
            }
            else if (NextWithWork() is not { } rule)
            {
                break;
            }
            else if (trail.Depth == 0 && trail.Count > MostRootRises && _hasLags)
            {
                ForgetRoot();
            }
            else if (!rule.Propagate())
            {
                return false;
            }
        }

        if (trail.Depth == 0 && IsQuiet)
        {
            ForgetRoot();
            Rewind();
        }

        return true;
    }

    /// <summary>Undoes the decisions after a depth, if there are any.</summary>
    public void BackTo(int depth)
    {
        if (depth >= Trail.Depth)
            return;
        var kept = Trail.CountAt(depth);
        for (var index = _propagated - 1; index >= kept; index--)
        {
            var bound = Trail[index].Bound;
            if (bound < Trail.FirstLiteral)
                continue;
            if (bound < Orderings.EndLiteral)
                Orderings.OnToggle(bound, isTrue: false);
            foreach (var rule in WatchersOf(bound))
                rule.OnToggle(bound, isTrue: false);
        }

        Trail.BackTo(depth);
        _propagated = Math.Min(_propagated, kept);
        Rewind();
    }

    /// <summary>Adds atoms that held before a rise and that imply its bound is at least a value.</summary>
    public void Explain(int index, long value, List<Atom> reason)
    {
        var before = reason.Count;
        _explainers[(int)Trail[index].Cause].Explain(index, value, reason);
        Trail.Steps += StepsPerReason + StepsPerReasonAtom * (reason.Count - before);
    }

    private ReadOnlySpan<IPropagator> WatchersOf(int bound) => _watchers?[bound];

    private IPropagator? NextWithWork()
    {
        foreach (var rule in _deferring)
        {
            if (rule.HasWork)
                return rule;
        }

        return null;
    }

    private void ForgetRoot()
    {
        Trail.ForgetRoot();
        Reasons.Rewind();
        _propagated = 0;
    }

    private void Rewind()
    {
        _cold.Clear();
        _nextCold = 0;
        Reasons.Rewind();
        foreach (var rule in _deferring)
            rule.Rewind();
    }

    /// <summary>Enters a new rise, and visits it unless it is cold.</summary>
    private bool Meet(int index)
    {
        var bound = Trail[index].Bound;
        if (bound >= Trail.FirstLiteral)
        {
            foreach (var rule in WatchersOf(bound))
                rule.OnToggle(bound, isTrue: true);
            if (bound < Orderings.EndLiteral)
                Orderings.OnToggle(bound, isTrue: true);
        }

        if (Heat.IsHot(bound))
            return Visit(index, isHot: true);
        _cold.Add(index);
        return true;
    }

    private int TakeCold()
    {
        var index = _cold[_nextCold++];
        if (_nextCold == _cold.Count)
        {
            _cold.Clear();
            _nextCold = 0;
        }

        return index;
    }

    private bool Visit(int index, bool isHot)
    {
        Trail.Steps += StepsPerRise;
        ref var rise = ref Trail[index];
        var (bound, from, to) = (rise.Bound, rise.From, rise.To);
        if (bound >= Trail.FirstLiteral)
        {
            if (bound < Orderings.EndLiteral && !Orderings.OnLiteral(bound))
                return false;
            if (_watchers is not null && !Tell(bound, 0))
                return false;
        }
        else if (Trail.Bounds[bound] == to && !VisitBound(bound, rise.Hops, isHot))
        {
            // A bound that has risen again pushes the others once, at its latest rise.
            return false;
        }

        return Nogoods.OnRise(bound, from, to);
    }

    private bool VisitBound(int bound, int hops, bool isHot)
    {
        Trail.Steps += _stepsPerBound;
        _edges?.Note(bound, isHot);

        // More pushes in a row than there are operations can only have been round a cycle.
        var isSuspect = _hasLags ? (hops + 1) % HopsPerCycleCheck == 0 : hops > Shop.Count;
        if (isSuspect && _cycles.Finds(bound))
            return false;
        return _precedences.OnRise(bound, hops + 1)
            && Orderings.OnRise(bound, hops + 1)
            && (_watchers is null || Tell(bound, hops + 1));
    }

    private bool Tell(int bound, int hops)
    {
        foreach (var rule in WatchersOf(bound))
        {
            if (!rule.OnRise(bound, hops))
                return false;
        }

        return true;
    }
}
