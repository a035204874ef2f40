using System.Numerics;
using System.Runtime.CompilerServices;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.Learning;

/// <summary>
/// The disjunctive constraint, pair by pair: a bound pushes those that follow it on its machine, and two windows with room for
/// only one order set its literal. Heads and tails are treated alike, each in its own direction of time.
/// </summary>
internal sealed class Orderings : IPropagator
{
    private readonly Shop _shop;
    private readonly Trail _trail;

    /// <summary>For each literal, the head that it makes push another. The other's is at the opposite literal.</summary>
    private readonly int[] _leader;

    /// <summary>For each literal, the least time between its two operations. Null if that is always 0.</summary>
    private readonly long[]? _gap;

    /// <summary>For each operation, by slot in its lane, the literal that puts it ahead of that operation.</summary>
    private readonly int[][] _ahead;

    /// <summary>
    /// Sets of slots, in <see cref="_words"/> words each: those that follow a bound, those still open with an operation, and
    /// those of a machine that are not left out, and that are known to run on it.
    /// </summary>
    private readonly ulong[] _followers;
    private readonly ulong[] _open;
    private readonly ulong[] _included;
    private readonly ulong[] _decided;
    private readonly int _words;

    public Orderings(Shop shop, Trail trail, Func<int, int, long>? gap = null)
    {
        _shop = shop;
        _trail = trail;
        _words = (shop.LongestLane + 63) / 64;
        EndLiteral = trail.FirstLiteral + 2 * (int)PairsOf(shop);
        _leader = new int[EndLiteral];
        _followers = new ulong[2 * shop.Count * _words];
        _open = new ulong[shop.Count * _words];
        _included = [.. Enumerable.Repeat(ulong.MaxValue, shop.Lanes.Length * _words)];
        _decided = [.. _included];
        _ahead = Array.ConvertAll(shop.Machine, machine => new int[machine == Shop.NoMachine ? 0 : shop.Lanes[machine].Length]);
        var literal = trail.FirstLiteral;
        foreach (var lane in shop.Lanes)
        {
            for (var a = 0; a < lane.Length; a++)
            {
                for (var b = 0; b < a; b++, literal += 2)
                {
                    Pair(literal, lane[a], lane[b]);
                    Pair(literal + 1, lane[b], lane[a]);
                }
            }
        }

        if (gap is null)
            return;
        _gap = new long[EndLiteral];
        for (literal = trail.FirstLiteral; literal < EndLiteral; literal++)
            _gap[literal] = gap(First(literal), First(literal ^ 1));
    }

    /// <summary>The first literal that is no order.</summary>
    public int EndLiteral { get; }

    /// <summary>The words in a set of slots.</summary>
    public int Words => _words;

    /// <summary>The <see cref="Followers"/> of all bounds, end to end.</summary>
    public ReadOnlySpan<ulong> AllFollowers => _followers;

    public static long PairsOf(Shop shop) => shop.Lanes.Sum(lane => (long)lane.Length * (lane.Length - 1) / 2);

    /// <summary>The operation that a literal puts first.</summary>
    public int First(int literal) => _leader[literal] >> 1;

    /// <summary>The literal that makes an operation follow a bound's operation, in that bound's direction of time.</summary>
    public int Literal(int bound, int follower) => _ahead[bound >> 1][_shop.Slot[follower]] ^ (bound & 1);

    /// <summary>The least time that a literal puts between its operations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Gap(int literal) => _gap is null ? 0 : _gap[literal];

    /// <summary>The slots of its lane with which an operation is not yet in order, 64 to a word.</summary>
    public ReadOnlySpan<ulong> OpenSlots(int operation) => _open.AsSpan(operation * _words, _words);

    /// <summary>The slots that are known to follow a bound's operation, in that bound's direction of time.</summary>
    public ReadOnlySpan<ulong> Followers(int bound) => _followers.AsSpan(bound * _words, _words);

    /// <summary>The slots of a machine that are not left out.</summary>
    public ReadOnlySpan<ulong> Included(int machine) => _included.AsSpan(machine * _words, _words);

    /// <summary>The slots of a machine that are known to run on it.</summary>
    public ReadOnlySpan<ulong> Decided(int machine) => _decided.AsSpan(machine * _words, _words);

    public bool IsDecided(int operation) => Has(_decided, operation);

    /// <summary>Stops, or resumes, deducing anything about an operation that runs elsewhere.</summary>
    public void ToggleLeftOut(int operation) => Flip(_included, _shop.Machine[operation], operation);

    /// <summary>Notes that an operation may run elsewhere, or that it no longer may.</summary>
    public void ToggleUndecided(int operation) => Flip(_decided, _shop.Machine[operation], operation);

    /// <summary>
    /// An operation that is known to run after one, or after the start of time for −1, and before another; or −1.
    /// </summary>
    public int Between(int first, int second)
    {
        var machine = _shop.Machine[second];
        for (var word = 0; word < _words; word++)
        {
            var slots = _followers[(2 * second + 1) * _words + word] & _decided[machine * _words + word];
            slots &= first < 0 ? ulong.MaxValue : _followers[2 * first * _words + word];
            if (slots != 0)
                return _shop.Lanes[machine][64 * word + BitOperations.TrailingZeroCount(slots)];
        }

        return -1;
    }

    public void OnToggle(int literal, bool isTrue) => Toggle(literal);

    /// <summary>Draws the consequences of a true literal that has been toggled.</summary>
    public bool OnLiteral(int literal)
    {
        var bounds = _trail.Bounds;
        var first = _leader[literal];
        var second = _leader[literal ^ 1];
        var head = bounds[first] + _shop.Duration[first >> 1] + Gap(literal);
        var tail = bounds[second + 1] + _shop.Duration[second >> 1] + Gap(literal);
        return (head <= bounds[second] || _trail.Raise(second, head, Cause.Order, literal))
            && (tail <= bounds[first + 1] || _trail.Raise(first + 1, tail, Cause.Order, literal));
    }

    /// <summary>Draws the consequences of a head's or tail's latest rise.</summary>
    public bool OnRise(int bound, int hops)
    {
        var operation = bound >> 1;
        var machine = _shop.Machine[operation];
        if (machine == Shop.NoMachine)
            return true;
        var side = bound & 1;
        var bounds = _trail.Bounds;
        var durations = _shop.Duration;
        var end = bounds[bound] + durations[operation];
        var ahead = _ahead[operation];
        var lane = _shop.Lanes[machine];
        for (var word = 0; 64 * word < ahead.Length; word++)
        {
            var included = _included[machine * _words + word];
            for (var slots = _followers[bound * _words + word] & included; slots != 0; slots &= slots - 1)
            {
                var slot = 64 * word + BitOperations.TrailingZeroCount(slots);
                var pushed = 2 * lane[slot] + side;
                var value = _gap is null ? end : end + _gap[ahead[slot] ^ side];
                if (value > bounds[pushed] && !_trail.Raise(pushed, value, Cause.Order, ahead[slot] ^ side, hops))
                    return false;
            }

            for (var slots = _open[operation * _words + word] & included; slots != 0; slots &= slots - 1)
            {
                var slot = 64 * word + BitOperations.TrailingZeroCount(slots);
                var other = lane[slot];
                var value = _gap is null ? end : end + _gap[ahead[slot] ^ side];
                if (value + durations[other] + bounds[2 * other + (side ^ 1)] <= 0)
                    continue;
                var literal = ahead[slot] ^ side ^ 1;
                if (bounds[literal] == 0 && !_trail.Raise(literal, 1, Cause.NoRoom))
                    return false;
            }
        }

        return true;
    }

    /// <summary>Adds the weakest atoms that made a rise of this class reach a value.</summary>
    public void Explain(int index, long value, List<Atom> reason)
    {
        ref var rise = ref _trail[index];
        if (rise.Cause == Cause.Order)
        {
            var pusher = PusherOf(rise);
            reason.Add(new Atom(pusher, value - _shop.Duration[pusher >> 1] - Gap(rise.Detail)));
            reason.Add(new Atom(rise.Detail, 1));
            return;
        }

        var head = _leader[rise.Bound ^ 1];
        var tail = _leader[rise.Bound] + 1;
        var early = _trail.Before(head, index);
        var late = _trail.Before(tail, index);
        var needed = _shop.Duration[head >> 1] + Gap(rise.Bound ^ 1) + _shop.Duration[tail >> 1];

        // What the two atoms can spare goes to those that did not already hold at the root.
        var spare = early.Value + needed + late.Value - 1;
        var forHead = early.Rise < 0 ? 0 : late.Rise < 0 ? spare : spare / 2;
        reason.Add(new Atom(head, early.Value - forHead));
        reason.Add(new Atom(tail, late.Value - (spare - forHead)));
    }

    public int PusherOf(in Rise rise) =>
        rise.Cause == Cause.Order ? _leader[rise.Detail ^ (rise.Bound & 1)] + (rise.Bound & 1) : -1;

    private void Pair(int literal, int first, int second)
    {
        _ahead[first][_shop.Slot[second]] = literal;
        _leader[literal] = 2 * first;
        Flip(_open, first, second);
    }

    /// <summary>Enters a literal that has become true, or takes it out again.</summary>
    private void Toggle(int literal)
    {
        var first = First(literal);
        var second = First(literal ^ 1);
        Flip(_open, first, second);
        Flip(_open, second, first);
        Flip(_followers, 2 * first, second);
        Flip(_followers, 2 * second + 1, first);
    }

    private bool Has(ulong[] sets, int operation) =>
        ((sets[_shop.Machine[operation] * _words + (_shop.Slot[operation] >> 6)] >> _shop.Slot[operation]) & 1) != 0;

    private void Flip(ulong[] sets, int set, int operation) =>
        sets[set * _words + (_shop.Slot[operation] >> 6)] ^= 1UL << _shop.Slot[operation];
}
