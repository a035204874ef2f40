using System.Numerics;

namespace Solvers.Core.Toolkit;

/// <summary>How a state was reached: from which state of the layer before, and by which of that state's moves.</summary>
internal readonly record struct BackPointer(int Parent, int Move);

/// <summary>
/// The cheapest way to each state of one layer: a hash table in flat arrays, whose keys are a few words each.
/// </summary>
internal sealed class StateLayer(int words)
{
    /// <summary>Keeps each rehash short, since it cannot be interrupted.</summary>
    private const int MostStates = 1 << 22;

    private const int FirstCapacity = 256;
    private long[] _keys = new long[FirstCapacity * words];
    private double[] _costs = new double[FirstCapacity];
    private BackPointer[] _links = new BackPointer[FirstCapacity];

    // A state's number plus one, or 0. Only the first _mask + 1 are in use, so that a small layer stays in the cache.
    private int[] _slots = new int[2 * FirstCapacity];
    private int _mask;

    public int Count { get; private set; }

    public double Bytes => _costs.Length * (24.0 + 8 * words);

    public ReadOnlySpan<BackPointer> Links => _links.AsSpan(0, Count);

    public ReadOnlySpan<long> Key(int state) => _keys.AsSpan(state * words, words);

    public double Cost(int state) => _costs[state];

    public void Clear(int expected)
    {
        Count = 0;
        _mask = (int)Math.Min(_slots.Length, BitOperations.RoundUpToPowerOf2((uint)Math.Max(FirstCapacity, 4 * expected))) - 1;
        Array.Clear(_slots, 0, _mask + 1);
    }

    /// <summary>
    /// Keeps a way to a state, if it is the cheapest. Returns false if growing would pass <paramref name="mostBytes"/>.
    /// </summary>
    public bool Add(ReadOnlySpan<long> key, double cost, BackPointer link, double mostBytes)
    {
        if (2 * Count > _mask && !Grow(mostBytes))
            return false;
        var slot = Find(key);
        var state = _slots[slot] - 1;
        if (state < 0)
        {
            _slots[slot] = (state = Count++) + 1;
            for (var k = 0; k < key.Length; k++)
                _keys[state * words + k] = key[k];
        }
        else if (_costs[state] <= cost)
        {
            return true;
        }

        _costs[state] = cost;
        _links[state] = link;
        return true;
    }

    private int Find(ReadOnlySpan<long> key)
    {
        ulong hash = 0;
        foreach (var part in key)
            hash = (hash ^ (hash >> 29) ^ (ulong)part) * 0x9E3779B97F4A7C15;
        var slot = (int)((hash ^ (hash >> 32)) * 0xBF58476D1CE4E5B9 >> 33) & _mask;
        while (_slots[slot] != 0 && !Matches(_slots[slot] - 1, key))
            slot = (slot + 1) & _mask;
        return slot;
    }

    // Keys are so short that a loop beats the library's call.
    private bool Matches(int state, ReadOnlySpan<long> key)
    {
        long difference = 0;
        for (var k = 0; k < key.Length; k++)
            difference |= _keys[state * words + k] ^ key[k];
        return difference == 0;
    }

    private bool Grow(double mostBytes)
    {
        if (Count == _costs.Length)
        {
            // The old arrays live on while the new ones are filled.
            if (3 * Bytes > mostBytes || Count >= MostStates)
                return false;
            Array.Resize(ref _keys, 2 * _keys.Length);
            Array.Resize(ref _costs, 2 * Count);
            Array.Resize(ref _links, 2 * Count);
            _slots = new int[4 * Count];
        }

        _mask = 2 * _mask + 1;
        Array.Clear(_slots, 0, _mask + 1);
        for (var state = 0; state < Count; state++)
            _slots[Find(Key(state))] = state + 1;
        return true;
    }
}
