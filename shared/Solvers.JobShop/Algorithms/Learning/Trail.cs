using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Solvers.JobShop.Algorithms.Learning;

/// <summary>
/// The statement that a bound is at least a value. Bounds come in pairs, b and b ^ 1. Operation i has its head in 2i and its
/// tail in 2i + 1. After those, two operations of a machine have a pair of <i>literals</i>: bounds that rise from 0 to 1 when
/// the one, or the other, goes first.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Atom(int Bound, long Value);

/// <summary>Why a bound rose.</summary>
internal enum Cause : byte
{
    /// <summary>It was given or chosen.</summary>
    Decision,

    /// <summary>It follows along the precedence in the detail.</summary>
    Precedence,

    /// <summary>It follows along the order that the literal in the detail sets.</summary>
    Order,

    /// <summary>It is a literal, and the opposite order does not fit the two windows.</summary>
    NoRoom,

    /// <summary>Every other atom of the nogood in the detail holds.</summary>
    Nogood,

    /// <summary>The atoms that the <see cref="ReasonLog"/> has at the detail hold.</summary>
    Logged,

    /// <summary>It waits for the operations whose heads the <see cref="ReasonLog"/> has at the detail.</summary>
    Wait,

    /// <summary>It is an operation's or its task's, and follows the other's across the machine's clock.</summary>
    Clock,

    /// <summary>It follows across the set-up between the two neighbours of the literal in the detail.</summary>
    Neighbour,

    /// <summary>It follows along the precedence between two users of a resource that the literal in the detail sets.</summary>
    ResourceOrder,

    /// <summary>Otherwise the cost in the detail would take the objective past its level.</summary>
    Cost,
}

/// <summary>One rise of one bound.</summary>
internal struct Rise
{
    public long From;
    public long To;
    public int Bound;

    /// <summary>The bound's rise before this one, or −1.</summary>
    public int Previous;
    public int Depth;
    public int Detail;

    /// <summary>The number of pushes from bound to bound that led straight to it.</summary>
    public int Hops;
    public Cause Cause;
}

/// <summary>
/// The current bounds, and every rise since the root in the order in which it came, so that it can be explained and undone.
/// </summary>
internal sealed class Trail
{
    /// <summary>A head or tail that says nothing, and that durations can be added to without overflow.</summary>
    public const long Unbounded = long.MinValue / 8;

    /// <summary>A tail under this sets no latest end. Only an operation that may be left out has one.</summary>
    public const long OpenEnded = Unbounded / 4;

    /// <summary>Up to this many steps back along a chain cost less than a search in the <see cref="RiseIndex"/>.</summary>
    private const int LongestWalk = 64;

    /// <summary>For each pair of bounds, what their sum must leave below 0: the duration, or −1 for literals.</summary>
    private readonly long[] _room;
    private readonly List<int> _depthStarts = [];
    private readonly RiseIndex _index;
    private Rise[] _rises = new Rise[1024];

    public Trail(long[] durations, int pairs)
    {
        _room = new long[durations.Length + pairs];
        Array.Fill(_room, -1);
        durations.CopyTo(_room, 0);
        FirstLiteral = 2 * durations.Length;
        Bounds = new long[2 * _room.Length];
        Array.Fill(Bounds, Unbounded, 0, FirstLiteral);
        LastRise = new int[Bounds.Length];
        Array.Fill(LastRise, -1);
        _index = new RiseIndex(this);
    }

    public long[] Bounds { get; }

    /// <summary>Each bound's latest rise, or −1.</summary>
    public int[] LastRise { get; }

    public int FirstLiteral { get; }

    public int Count { get; private set; }

    /// <summary>The work that all rules have done so far, in steps of a few nanoseconds.</summary>
    public long Steps { get; set; }

    /// <summary>The number of decisions in force.</summary>
    public int Depth => _depthStarts.Count;

    /// <summary>After a failure, atoms that all hold and cannot all hold.</summary>
    public List<Atom> Conflict { get; } = [];

    public ref Rise this[int index] => ref _rises[index];

    public bool Holds(Atom atom) => Bounds[atom.Bound] >= atom.Value;

    public Atom Not(Atom atom) => new(atom.Bound ^ 1, 1 - atom.Value - _room[atom.Bound >> 1]);

    public bool IsOpen(int literal) => (Bounds[literal] | Bounds[literal ^ 1]) == 0;

    /// <summary>Raises a bound to a higher value. Returns false if it now contradicts its twin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Raise(int bound, long value, Cause cause, int detail = 0, int hops = 0)
    {
        if (Count == _rises.Length)
            Array.Resize(ref _rises, 2 * Count);
        ref var rise = ref _rises[Count];
        rise.From = Bounds[bound];
        rise.To = value;
        rise.Bound = bound;
        rise.Previous = LastRise[bound];
        rise.Depth = Depth;
        rise.Detail = detail;
        rise.Hops = hops;
        rise.Cause = cause;
        Bounds[bound] = value;
        LastRise[bound] = Count++;
        return value + Bounds[bound ^ 1] + _room[bound >> 1] <= 0 || Clash(bound);
    }

    public void Deepen() => _depthStarts.Add(Count);

    /// <summary>The number of rises that remain after going back to a lower depth.</summary>
    public int CountAt(int depth) => _depthStarts[depth];

    public void BackTo(int depth)
    {
        for (var kept = CountAt(depth); Count > kept;)
        {
            ref var rise = ref _rises[--Count];
            Bounds[rise.Bound] = rise.From;
            LastRise[rise.Bound] = rise.Previous;
        }

        CollectionsMarshal.SetCount(_depthStarts, depth);
        _index.Clear();
    }

    /// <summary>Drops the history of the root, whose bounds need no explanation.</summary>
    public void ForgetRoot()
    {
        while (Count > 0)
            LastRise[_rises[--Count].Bound] = -1;
        _index.Clear();
    }

    /// <summary>The rise that made an atom hold, or −1 if it holds at the root.</summary>
    public int RiseOf(Atom atom)
    {
        var index = LastRise[atom.Bound];
        for (var steps = 0; index >= 0 && _rises[index].From >= atom.Value; index = _rises[index].Previous)
        {
            if (++steps > LongestWalk)
                return _index.RiseOf(atom);
        }

        return index;
    }

    /// <summary>A bound's last rise before another rise, or −1, and its value then.</summary>
    public (int Rise, long Value) Before(int bound, int rise)
    {
        var index = LastRise[bound];
        var value = Bounds[bound];
        for (var steps = 0; index >= rise; steps++)
        {
            if (steps == LongestWalk)
                index = _index.FirstFrom(bound, rise);
            (index, value) = (_rises[index].Previous, _rises[index].From);
        }

        return (index, value);
    }

    private bool Clash(int bound)
    {
        var twin = new Atom(bound ^ 1, Bounds[bound ^ 1]);
        Conflict.Clear();
        Conflict.Add(twin);
        Conflict.Add(Not(twin));
        return false;
    }
}
