namespace Solvers.JobShop.Model;

/// <summary>
/// When each operation may run, in ticks, written alike for both directions of time: its head is its earliest start, and
/// its tail is minus its latest end. A path of operations is too long when head + durations + tail is above 0.
/// </summary>
internal sealed record Windows(long[] Heads, long[] Tails)
{
    /// <summary>How far from 0 the furthest head or tail is.</summary>
    public long Extent => Heads.Concat(Tails).Max(Math.Abs);

    public Windows Copy() => new([.. Heads], [.. Tails]);

    public void CopyTo(Windows other)
    {
        Heads.CopyTo(other.Heads, 0);
        Tails.CopyTo(other.Tails, 0);
    }

    public void Intersect(Windows other)
    {
        for (var i = 0; i < Heads.Length; i++)
        {
            Heads[i] = Math.Max(Heads[i], other.Heads[i]);
            Tails[i] = Math.Max(Tails[i], other.Tails[i]);
        }
    }

    /// <summary>A copy in which every operation also leaves time for the chains before and after it.</summary>
    public Windows AlongPrecedences(Shop shop)
    {
        var copy = Copy();
        copy.FollowPrecedences(shop);
        return copy;
    }

    /// <summary>Narrows these windows so that every operation leaves time for the chains before and after it.</summary>
    public void FollowPrecedences(Shop shop)
    {
        var order = shop.TopologicalOrder;
        for (var i = 0; i < order.Length; i++)
        {
            var early = order[i];
            var late = order[^(i + 1)];
            foreach (var before in shop.Predecessors[early])
                Heads[early] = Math.Max(Heads[early], Heads[before] + shop.Duration[before]);
            foreach (var after in shop.Successors[late])
                Tails[late] = Math.Max(Tails[late], Tails[after] + shop.Duration[after]);
        }
    }

    /// <summary>The most by which an operation is longer than its window. Above 0, nothing fits.</summary>
    public long Overrun(Shop shop)
    {
        var overrun = long.MinValue;
        for (var i = 0; i < Heads.Length; i++)
            overrun = Math.Max(overrun, Heads[i] + shop.Duration[i] + Tails[i]);
        return overrun;
    }
}
