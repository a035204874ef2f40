using System.Numerics;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.Learning;

/// <summary>
/// Chooses the next literal, by VSIDS (Moskewicz, Madigan, Zhao, Zhang and Malik, 2001) divided by slack. It takes the open pair
/// with the most part in recent conflicts for the least slack, among the pairs of the few operations that lead by the same
/// measure.
/// </summary>
internal sealed class VsidsBranching(Shop shop, PropagationEngine engine, LearningParameters parameters) : IDecisionRule
{
    /// <summary>
    /// A pair borrows this much of its operations' activity, so that one that was in no conflict has a rank too.
    /// </summary>
    public const double OperationWeight = 0.1;

    /// <summary>The same where pairs rank by room.</summary>
    private const double OperationWeightByRoom = 0.02;

    /// <summary>The operations whose pairs are looked at. Looking at all costs more than the better choice saves.</summary>
    private const int Leaders = 24;

    /// <summary>Activities are scaled down here, long before they overflow.</summary>
    private const double LargestBump = 1e100;

    /// <summary>The activity of what was in no conflict, as a share of one conflict. It lets slack decide among those.</summary>
    private const double RestingActivity = 1e-6;

    /// <summary>
    /// For each operation, and then for each pair: how often it was in a conflict, with recent ones counting most.
    /// </summary>
    private readonly double[] _activity = new double[engine.Trail.Bounds.Length / 2];

    /// <summary>The same, with old conflicts counting as much as new ones.</summary>
    private readonly long[] _conflicts = new long[engine.Trail.Bounds.Length / 2];
    private readonly (double Score, int Operation)[] _leaders = new (double, int)[Leaders];
    private readonly int[] _rank = new int[shop.Count];
    private int[]? _guide;
    private double _bump = 1;

    /// <summary>
    /// Whether to try the order with less room first, which proves faster, rather than the guide's, which finds schedules faster.
    /// </summary>
    public bool SeeksFailure { get; set; }

    public LearningParameters Parameters => parameters;

    public long Steps { get; private set; }

    /// <summary>Takes an order as the guide.</summary>
    public void Follow(int[]? order)
    {
        if (order is null || ReferenceEquals(order, _guide))
            return;
        _guide = order;
        for (var i = 0; i < order.Length; i++)
            _rank[order[i]] = i;
    }

    /// <summary>A literal of each pair that has been in a conflict, the most active first.</summary>
    public IEnumerable<int> MostActive() => Enumerable.Range(shop.Count, _activity.Length - shop.Count)
        .Where(pair => _activity[pair] > 0).OrderByDescending(pair => _activity[pair]).Select(pair => 2 * pair);

    /// <summary>Takes up the ranking that another search's <see cref="MostActive"/> gave.</summary>
    public void Prefer(int[] literals)
    {
        foreach (var (rank, literal) in literals.Index())
        {
            _activity[literal / 2] += _bump / (1 + rank);
            if (literal >= engine.Orderings.EndLiteral)
                continue;
            _activity[engine.Orderings.First(literal)] += _bump / (1 + rank);
            _activity[engine.Orderings.First(literal ^ 1)] += _bump / (1 + rank);
        }
    }

    /// <summary>
    /// The same by their conflicts over the whole search, which says more about what will matter elsewhere in it.
    /// </summary>
    public IEnumerable<int> MostContested() => MostActive().OrderByDescending(literal => _conflicts[literal / 2]);

    public void Bump(int bound)
    {
        _activity[bound >> 1] += _bump;
        _conflicts[bound >> 1]++;
        engine.Heat.Touch(bound);
        if (parameters.OperationShare == 0 || bound < engine.Trail.FirstLiteral || bound >= engine.Orderings.EndLiteral)
            return;
        _activity[engine.Orderings.First(bound)] += parameters.OperationShare * _bump;
        _activity[engine.Orderings.First(bound ^ 1)] += parameters.OperationShare * _bump;
    }

    /// <summary>Makes all activity so far count for less than what is to come.</summary>
    public void Age()
    {
        engine.Heat.Cool(parameters.HotConflicts);
        _bump /= parameters.Decay;
        if (_bump < LargestBump)
            return;
        for (var i = 0; i < _activity.Length; i++)
            _activity[i] /= _bump;
        _bump = 1;
    }

    /// <summary>Orders a pair, unless every machine is in order.</summary>
    public Decision Next() =>
        BestPair(null) is (_, >= 0 and var first, var second) ? Decision.Take(LiteralFor(first, second)) : Decision.Done;

    /// <summary>The best open pair that is known to share a machine and passes a test, or −1 for both if there is none.</summary>
    public (double Score, int First, int Second) BestPair(Func<int, int, bool>? test)
    {
        var best = (Score: -1.0, First: -1, Second: -1);
        foreach (var (_, first) in FindLeaders(test))
        {
            var lane = shop.Lanes[shop.Machine[first]];
            var open = engine.Orderings.OpenSlots(first);
            var decided = engine.Orderings.Decided(shop.Machine[first]);
            for (var word = 0; word < open.Length; word++)
            {
                for (var slots = open[word] & decided[word]; slots != 0; slots &= slots - 1, Steps++)
                {
                    var second = lane[64 * word + BitOperations.TrailingZeroCount(slots)];
                    var score = ScoreOf(first, second);
                    if (score > best.Score && (test is null || test(first, second)))
                        best = (score, first, second);
                }
            }
        }

        return best;
    }

    /// <summary>The order of an open pair to try first.</summary>
    public int LiteralFor(int a, int b)
    {
        var bounds = engine.Trail.Bounds;
        var isTighter = bounds[2 * a] + bounds[2 * b + 1] > bounds[2 * b] + bounds[2 * a + 1];
        var isAhead = SeeksFailure ? isTighter : _guide is null ? !isTighter : _rank[a] < _rank[b];
        return engine.Orderings.Literal(2 * a, b) ^ (isAhead ? 0 : 1);
    }

    /// <summary>The activity of an operation, or of a pair of literals. It is never 0.</summary>
    public double Weight(int subject) => _activity[subject] + RestingActivity * _bump;

    private double ScoreOf(int first, int second)
    {
        var own = _activity[engine.Orderings.Literal(2 * first, second) / 2];
        var borrowed = Weight(first) + Weight(second);
        return parameters.RanksByRoom
            ? (own + OperationWeightByRoom * borrowed) / Math.Sqrt(Math.Sqrt(Room(first, second) * Room(second, first)))
            : (own + OperationWeight * borrowed) / (Slack(first) + Slack(second));
    }

    /// <summary>The ticks to spare if one of an open pair goes first, plus one.</summary>
    private double Room(int first, int second)
    {
        var bounds = engine.Trail.Bounds;
        return Math.Max(1, 1 - bounds[2 * first] - shop.Duration[first] - shop.Duration[second] - bounds[2 * second + 1]);
    }

    private bool HasOpenPair(int operation, Func<int, int, bool>? test)
    {
        var machine = shop.Machine[operation];
        if (machine == Shop.NoMachine || !engine.Orderings.IsDecided(operation))
            return false;
        var open = engine.Orderings.OpenSlots(operation);
        var decided = engine.Orderings.Decided(machine);
        for (var word = 0; word < open.Length; word++)
        {
            for (var slots = open[word] & decided[word]; slots != 0; slots &= slots - 1, Steps++)
            {
                if (test is null || test(operation, shop.Lanes[machine][64 * word + BitOperations.TrailingZeroCount(slots)]))
                    return true;
            }
        }

        return false;
    }

    private Span<(double Score, int Operation)> FindLeaders(Func<int, int, bool>? test)
    {
        var count = 0;
        var least = -1.0;
        for (var operation = 0; operation < shop.Count; operation++)
        {
            var score = Weight(operation) / Slack(operation);
            if (score <= least || !HasOpenPair(operation, test))
                continue;
            var at = count < Leaders ? count++ : Leaders - 1;
            for (; at > 0 && _leaders[at - 1].Score < score; at--)
                _leaders[at] = _leaders[at - 1];
            _leaders[at] = (score, operation);
            least = count == Leaders ? _leaders[^1].Score : least;
        }

        Steps += 40 + shop.Count * (1 + shop.LongestLane / 256) / 2;
        return _leaders.AsSpan(0, count);
    }

    private double Slack(int operation) =>
        1 - engine.Trail.Bounds[2 * operation] - shop.Duration[operation] - engine.Trail.Bounds[2 * operation + 1];
}
