using System.Numerics;

namespace Solvers.JobShop.Algorithms.Learning;

/// <summary>The operations, machines or resources that a rule has yet to look at, each at most once.</summary>
internal sealed class WorkQueue(int capacity)
{
    private readonly bool[] _isQueued = new bool[capacity];

    /// <summary>It always has a free entry, so that an item can be written before it is known to be new.</summary>
    private readonly int[] _ring = new int[BitOperations.RoundUpToPowerOf2((uint)capacity + 1)];
    private int _first;

    public int Count { get; private set; }

    public void Add(int item)
    {
        _ring[(_first + Count) & (_ring.Length - 1)] = item;
        Count += _isQueued[item] ? 0 : 1;
        _isQueued[item] = true;
    }

    public int Take()
    {
        var item = _ring[_first];
        _first = (_first + 1) & (_ring.Length - 1);
        Count--;
        _isQueued[item] = false;
        return item;
    }

    public void Clear()
    {
        while (Count > 0)
            Take();
    }
}
