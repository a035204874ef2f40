using System.Numerics;
using Solvers.Core.Toolkit;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.TabuAndLearning;

/// <summary>An order of the population, with each operation's place on its machine.</summary>
internal sealed class EliteOrder
{
    /// <summary>In a huge shop a walk stops short, so that a time limit is still honoured.</summary>
    private const int MostSteps = 5_000_000;

    private readonly Shop _shop;
    private readonly int[] _place;
    private Windows? _ratedAt;

    public EliteOrder(Shop shop, int[] order)
    {
        _shop = shop;
        Order = order;
        _place = new int[order.Length + Vector<int>.Count];
        var placed = new int[shop.Lanes.Length];
        foreach (var operation in order)
        {
            if (shop.Machine[operation] != Shop.NoMachine)
                _place[operation] = placed[shop.Machine[operation]]++;
        }
    }

    public int[] Order { get; private set; }

    /// <summary>Against the windows that it was last rated at.</summary>
    public long Lateness { get; private set; }

    /// <summary>Finds its lateness. The first time, it also sorts the order by time, which changes no machine's.</summary>
    public void Rate(OrderGraph<long> graph, Windows windows)
    {
        if (ReferenceEquals(windows, _ratedAt))
            return;
        graph.Load(Order, windows);
        Lateness = graph.Lateness;
        if (_ratedAt is null)
            Order = _shop.OrderBy(i => graph.Forward.Reach[i] - graph.Backward.Reach[i]);
        _ratedAt = windows;
    }

    /// <summary>The sum, over all operations, of the difference in their places.</summary>
    public long DistanceTo(EliteOrder other)
    {
        var sums = Vector<long>.Zero;
        for (var i = 0; i < Order.Length; i += Vector<int>.Count)
        {
            Vector.Widen(Vector.Abs(new Vector<int>(_place, i) - new Vector<int>(other._place, i)), out var low, out var high);
            sums += low + high;
        }

        return Vector.Sum(sums);
    }

    /// <summary>
    /// Keeps this order before a cut in its middle half, or else after it, and has the other operations in another's order.
    /// </summary>
    public int[] Spliced(int[] guide, SeededRandom random)
    {
        var cut = Order.Length / 4 + random.Next(1 + Order.Length / 2);
        var keepsFront = random.Next(2) == 0;
        var kept = keepsFront ? Order[..cut] : Order[cut..];
        var isKept = new bool[Order.Length];
        foreach (var i in kept)
            isKept[i] = true;
        var rest = Array.FindAll(guide, i => !isKept[i]);
        return keepsFront ? [.. kept, .. rest] : [.. rest, .. kept];
    }

    /// <summary>
    /// Path relinking: walks a distance towards another order, or all the way, by swapping at random neighbours that the
    /// other has the other way round. No precedence is such a pair, so every order on the way is valid and needs no repair.
    /// </summary>
    public int[] Towards(int[] guide, long distance, SeededRandom random)
    {
        int[] order = [.. Order];
        var rank = new int[order.Length];
        var shift = new int[order.Length];
        for (var i = 0; i < guide.Length; i++)
            rank[guide[i]] = i;
        for (var (differs, steps) = (true, 0); differs && distance > 0 && steps < MostSteps; steps += order.Length)
        {
            differs = false;
            for (int left = 1, at = 1 + random.Next(order.Length); left < order.Length && distance > 0; left++, at++)
            {
                at = at < order.Length ? at : 1;
                var first = order[at - 1];
                var second = order[at];
                differs |= rank[first] > rank[second];
                if (rank[first] < rank[second] || random.Next(2) == 0)
                    continue;
                order[at - 1] = second;
                order[at] = first;
                if (_shop.Machine[first] == _shop.Machine[second] && _shop.Machine[first] != Shop.NoMachine)
                    distance -= (shift[first]++ >= 0 ? 1 : -1) + (shift[second]-- <= 0 ? 1 : -1);
            }
        }

        return order;
    }
}
