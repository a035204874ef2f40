using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.Learning;

/// <summary>
/// Tells the <see cref="EdgeFinder"/> where on a machine a deduction may be, since in four looks of five there is none. It
/// works on sixteen slots at once, without a branch, in times that are scaled to 16 bits. It only points: whatever rounding
/// does here can cost time or a deduction, but never make a false one.
/// </summary>
internal sealed class MachineScan(Shop shop, Trail trail, Orderings orderings)
{
    private const int Width = 16;

    /// <summary>Scaled times stay under 2¹⁴, which leaves room to add a machine's work to them.</summary>
    private const int TimeBits = 14;

    /// <summary>The latest end of an operation that has none, and minus the head of one that is left out.</summary>
    private const short Endless = 32_000;

    private static readonly Vector256<short> Slots = Vector256<short>.Indices;
    private static readonly Vector256<short> SlotBits =
        Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, short.MinValue);

    // By slot, in the direction of time at hand.
    private readonly short[] _heads = new short[shop.LongestLane + Width];
    private readonly short[] _ends = new short[shop.LongestLane + Width];
    private readonly short[] _durations = new short[shop.LongestLane];
    private readonly short[] _ranks = new short[shop.LongestLane + Width];

    /// <summary>The slots that are not left out.</summary>
    private readonly int[] _included = new int[shop.LongestLane];
    private readonly Row[] _rows = new Row[shop.LongestLane];
    private readonly int[] _crowded = new int[shop.LongestLane + Width];
    private readonly int[] _delayed = new int[shop.LongestLane + Width];
    private int[] _lane = [];
    private int _count;
    private int _side;
    private int _crowdedCount;
    private int _delayedCount;

    /// <summary>What rounding may add to a sum of durations.</summary>
    private short _blur;

    /// <summary>The operations that are not left out, by falling head as far as scaled times tell.</summary>
    public ReadOnlySpan<Row> Rows => _rows.AsSpan(0, _count);

    /// <summary>The slots whose latest end may close a stretch that is overloaded, or that has no room for an outsider.</summary>
    public Span<int> Crowded => _crowded.AsSpan(0, _crowdedCount);

    /// <summary>The slots whose predecessors may not all be done by their head.</summary>
    public ReadOnlySpan<int> Delayed => _delayed.AsSpan(0, _delayedCount);

    /// <summary>Takes up a machine's windows, forwards in time.</summary>
    public void Load(int machine)
    {
        var lane = _lane = shop.Lanes[machine];
        var bounds = trail.Bounds;
        var durations = shop.Duration;
        var included = orderings.Included(machine);
        var (origin, top, count) = (long.MaxValue, long.MinValue, 0);
        for (var slot = 0; slot < lane.Length; slot++)
        {
            if (((included[slot >> 6] >> slot) & 1) == 0)
                continue;
            _included[count++] = slot;
            var (head, tail) = (bounds[2 * lane[slot]], bounds[2 * lane[slot] + 1]);
            origin = Math.Min(origin, head);
            top = Math.Max(top, tail <= Trail.OpenEnded ? head + durations[lane[slot]] : -tail);
        }

        if (count < lane.Length)
        {
            _heads.AsSpan(0, lane.Length).Fill(-Endless);
            _ends.AsSpan(0, lane.Length).Fill(Endless);
        }

        // Windows are rounded inwards and durations up, so that no overload is missed.
        var shift = count == 0 ? 0 : Math.Max(0, BitOperations.Log2((ulong)(top - origin)) + 1 - TimeBits);
        var up = (1L << shift) - 1;
        foreach (var slot in _included.AsSpan(0, count))
        {
            var operation = lane[slot];
            var tail = bounds[2 * operation + 1];
            _heads[slot] = (short)((bounds[2 * operation] - origin + up) >> shift);
            _ends[slot] = tail <= Trail.OpenEnded ? Endless : (short)((-tail - origin) >> shift);
            _durations[slot] = (short)((durations[operation] + up) >> shift);
        }

        (_count, _side, _blur) = (count, 0, (short)(shift == 0 ? 0 : count));
    }

    /// <summary>Turns time round, so that tails are heads.</summary>
    public void Mirror()
    {
        for (var block = 0; block < _lane.Length; block += Width)
        {
            var (heads, ends) = (BlockOf(_heads, block), BlockOf(_ends, block));
            (-ends).CopyTo(_heads, block);
            (-heads).CopyTo(_ends, block);
        }

        _side ^= 1;
    }

    /// <summary>Fills the rows and the two lists of slots. Returns whether either list has any.</summary>
    public bool Scan()
    {
        Sort();
        _crowdedCount = 0;
        _delayedCount = 0;
        for (var block = 0; block < _lane.Length; block += Width)
        {
            var (heads, ends) = (BlockOf(_heads, block), BlockOf(_ends, block));
            var bounded = Vector256.LessThan(Vector256.Max(ends, -heads), Vector256.Create(Endless))
                & Vector256.LessThan(Slots, Vector256.Create((short)(_lane.Length - block)));
            if (bounded == Vector256<short>.Zero)
                continue;
            var (needed, ready) = Sweep(block, ends);
            List(bounded & Vector256.GreaterThan(needed, ends), block, _crowded, ref _crowdedCount);
            List(bounded & Vector256.GreaterThan(ready, heads + Vector256.Create(_blur)), block, _delayed, ref _delayedCount);
        }

        return _crowdedCount + _delayedCount > 0;
    }

    private static Vector256<short> BlockOf(short[] values, int block) => Vector256.Create(values, block);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void List(Vector256<short> marks, int block, int[] slots, ref int count)
    {
        for (var bits = marks.ExtractMostSignificantBits(); bits != 0; bits &= bits - 1)
            slots[count++] = block + BitOperations.TrailingZeroCount(bits);
    }

    /// <summary>Sorts by counting, for each head, those that go before it. Comparisons would mostly be mispredicted.</summary>
    private void Sort()
    {
        var included = _included.AsSpan(0, _count);
        var (heads, rows, lane) = (_heads, _rows, _lane);
        for (var block = 0; block < lane.Length; block += Width)
        {
            var own = BlockOf(heads, block);
            var slots = Slots + Vector256.Create((short)block);
            var ranks = Vector256<short>.Zero;
            foreach (var slot in included)
            {
                // A true comparison is −1, so of two equal heads the lower slot goes first.
                var tieBroken = own + Vector256.GreaterThan(slots, Vector256.Create((short)slot));
                ranks -= Vector256.GreaterThan(Vector256.Create(heads[slot]), tieBroken);
            }

            ranks.CopyTo(_ranks, block);
        }

        foreach (var slot in included)
        {
            ref var row = ref rows[_ranks[slot]];
            row.Bound = 2 * lane[slot] + _side;
            row.Head = heads[slot];
            row.End = _ends[slot];
            row.Duration = _durations[slot];
        }
    }

    /// <summary>
    /// For each slot of a block: the time that the work up to its latest end needs, with the longest outsider, and the time by
    /// which its predecessors can be done. These are the edge finder's own two loops, side by side.
    /// </summary>
    private (Vector256<short> Needed, Vector256<short> Ready) Sweep(int block, Vector256<short> until)
    {
        var followers = MemoryMarshal.Cast<ulong, short>(orderings.AllFollowers)[(block / Width)..];
        var stride = orderings.Words * sizeof(ulong) / sizeof(short);
        Vector256<short> total = default, longest = default, ahead = default;
        var needed = Vector256.Create(short.MinValue);
        var ready = needed;
        foreach (ref readonly var row in Rows)
        {
            var head = Vector256.Create(row.Head);
            var duration = Vector256.Create(row.Duration);
            var isOutside = Vector256.GreaterThan(Vector256.Create(row.End), until);
            longest = Vector256.Max(longest, duration & isOutside & Vector256.LessThanOrEqual(head + duration, until));
            total = Vector256.AddSaturate(total, Vector256.AndNot(duration, isOutside));
            var reach = Vector256.AddSaturate(Vector256.Min(head, until), total);
            needed = Vector256.Max(needed, Vector256.AddSaturate(reach, longest));

            var precedes = Vector256.Equals(Vector256.Create(followers[row.Bound * stride]) & SlotBits, SlotBits);
            ahead = Vector256.AddSaturate(ahead, duration & precedes);
            ready = Vector256.ConditionalSelect(precedes, Vector256.Max(ready, Vector256.AddSaturate(head, ahead)), ready);
        }

        return (needed, ready);
    }

    /// <summary>An operation's head or tail, with its scaled times.</summary>
    internal struct Row
    {
        public int Bound;
        public short Head;
        public short End;
        public short Duration;
    }
}
