using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Solvers.Core.Toolkit;

namespace Solvers.JobShop.Algorithms.TabuAndLearning;

/// <summary>
/// The N7 neighbourhood of Zhang, Li, Guan and Rao, "A tabu search algorithm with a new neighborhood structure for the job shop
/// scheduling problem" (2007): within a block of a critical path, an operation moves to either end, or an end moves inside. A
/// move is judged by the longest path through the operations that it shifts. Those estimates are built up along the block, so
/// each costs O(1). Blocks are short and uneven, so one loop runs over them all, without a branch: one half of a vector goes
/// forwards in time and changes the blocks' fronts, while the other goes backwards and changes their backs.
/// </summary>
/// <typeparam name="T">The type that ticks are counted in: see <see cref="Ticks"/>.</typeparam>
internal sealed class BlockMoves<T>(OrderGraph<T> graph)
    where T : struct, INumber<T>
{
    /// <summary>
    /// At each step: the end moves past the operation, forwards and backwards, and then the operation to the end.
    /// </summary>
    public const int MovesPerStep = 4;

    private readonly int[] _path = new int[graph.Order.Length];
    private Stop[] _stops = [];
    private T[] _estimates = [];
    private int _length;

    /// <summary>The critical path, last operation first.</summary>
    public int[] Path => _path;

    /// <summary>Above every real estimate. It marks what is no move.</summary>
    public static T None => -Ticks.Never<T>();

    /// <summary>Picks a critical path, and returns the estimate of each of its moves.</summary>
    public ReadOnlySpan<T> Weigh(SeededRandom random)
    {
        _length = graph.CriticalPath(_path, random);
        if (_stops.Length <= _length)
        {
            _stops = new Stop[2 * _length];
            _estimates = new T[MovesPerStep * _stops.Length];
        }

        Gather();
        Estimate();
        DropUselessEnds();
        return _estimates.AsSpan(0, MovesPerStep * _length);
    }

    /// <summary>The index on the path of the operation that a move takes, and of the one that it goes past.</summary>
    public (int From, int To) MoveAt(int index)
    {
        var isBackward = (index & 1) != 0;
        var at = isBackward ? index / MovesPerStep : _length - 1 - index / MovesPerStep;
        var end = isBackward ? BackOf(at) : FrontOf(at);
        return (index & 2) == 0 ? (end, at) : (at, end);
    }

    private int BackOf(int at)
    {
        while (_stops[at].Gap == 0)
            at--;
        return at;
    }

    private int FrontOf(int at)
    {
        while (_stops[at + 1].Gap == 0)
            at++;
        return at;
    }

    /// <summary>Copies what the estimates need. Its loops call nothing, so that their values stay in registers.</summary>
    private void Gather()
    {
        Gather(graph.Forward, ref _stops[0].Forwards);
        Gather(graph.Backward, ref _stops[0].Backwards);
        ref var durations = ref graph.Forward.Durations[0];
        ref var next = ref graph.Backward.Machine[0];
        var stops = _stops.AsSpan(0, _length + 1);
        var previous = -1;
        ref var stop = ref stops[0];
        foreach (var operation in _path.AsSpan(0, _length))
        {
            stop.Duration = durations.At(operation);
            stop.Gap = -(long)Unsafe.BitCast<bool, byte>(next.At(operation) != previous);
            stop = ref Unsafe.Add(ref stop, 1);
            previous = operation;
        }

        stop.Gap = -1;
    }

    private void Gather(LongestPaths<T> paths, ref Approach approach)
    {
        ref var reach = ref paths.Reach[0];
        ref var floor = ref paths.Floor[0];
        ref var job = ref paths.Job[0];
        ref var machine = ref paths.Machine[0];
        if (paths.HasSeveral)
        {
            foreach (var operation in _path.AsSpan(0, _length))
            {
                approach = new Approach { Ready = paths.Ready(operation), ByMachine = paths.Reach[paths.Machine[operation]] };
                approach = ref Unsafe.AddByteOffset(ref approach, Unsafe.SizeOf<Stop>());
            }

            return;
        }

        foreach (var operation in _path.AsSpan(0, _length))
        {
            approach.Ready = Ticks.Max(floor.At(operation), reach.At(job.At(operation)));
            approach.ByMachine = reach.At(machine.At(operation));
            approach = ref Unsafe.AddByteOffset(ref approach, Unsafe.SizeOf<Stop>());
        }
    }

    private void Estimate()
    {
        var (stops, estimates, length) = (_stops, _estimates, _length);
        var never = Vector128.Create(Ticks.Never<T>());
        Vector128<T> entry = default, firstReady = default, firstDuration = default, firstRest = default, wasFirst = default;

        // The operations after the first, run from the entry: when they end, and the longest path that leaves them.
        Vector128<T> passedEnd = default, passedLongest = default;

        // The run from the first up to the one at hand, entered at t: it ends at max(t + total, finish), and the longest
        // path that leaves it is max(t + through, inner).
        Vector128<T> total = default, finish = default, through = default, inner = default;
        for (var step = 0; step < length; step++)
        {
            ref var early = ref stops.At(length - 1 - step);
            ref var late = ref stops.At(step);
            var isFirst = Vector128.Create(Unsafe.Add(ref early, 1).Gap, late.Gap).As<long, T>();

            // A move between the two ends of a block is weighed forwards.
            var isTwin = Vector128.Create(0, Unsafe.Add(ref late, 1).Gap).As<long, T>();
            var ready = Pair(early.Forwards.Ready, late.Backwards.Ready);
            var rest = Pair(early.Backwards.Ready, late.Forwards.Ready);
            var duration = Pair(early.Duration, late.Duration);
            var beyond = Pair(early.Backwards.ByMachine, late.Forwards.ByMachine);

            passedEnd = Max(passedEnd, ready) + duration;
            passedLongest = Max(passedLongest, passedEnd + rest);
            var endMoved = Max(passedLongest, Max(passedEnd, firstReady) + firstDuration + Max(firstRest, beyond));
            var jumped = Max(entry, ready) + duration;
            var ownMoved = Max(Max(jumped + Max(rest, through), inner), Max(jumped + total, finish) + beyond);
            ref var written = ref estimates.At(MovesPerStep * step);
            Either(isFirst | isTwin, -never, endMoved).StoreUnsafe(ref written);
            Either(isFirst | isTwin | wasFirst, -never, ownMoved).StoreUnsafe(ref written, 2);

            entry = Either(isFirst, Pair(early.Forwards.ByMachine, late.Backwards.ByMachine), entry);
            firstReady = Either(isFirst, ready, firstReady);
            firstDuration = Either(isFirst, duration, firstDuration);
            firstRest = Either(isFirst, rest, firstRest);
            passedEnd = Either(isFirst, entry, passedEnd);
            passedLongest = Either(isFirst, never, passedLongest);
            total = Vector128.AndNot(total, isFirst) + duration;
            finish = Max(Either(isFirst, never, finish), ready) + duration;
            through = Max(Either(isFirst, never, through), total + rest);
            inner = Max(Either(isFirst, never, inner), finish + rest);
            wasFirst = isFirst;
        }
    }

    /// <summary>To change an end of the whole path can help only if its block has a wider window on that side.</summary>
    private void DropUselessEnds()
    {
        var (last, secondBack) = (_length - 1, FrontOf(0) + 1);
        var firstBack = BackOf(last);
        var keepsFront = HasLowerFloor(last, firstBack, graph.Forward);
        var keepsBack = HasLowerFloor(0, secondBack - 1, graph.Backward);

        // A move from one end of a block to the other changes both.
        var changesBoth = firstBack > 0 || keepsBack;
        for (var step = 1; !keepsFront && step < _length - firstBack - (changesBoth ? 1 : 0); step++)
            _estimates[MovesPerStep * step] = _estimates[MovesPerStep * step + 2] = None;
        for (var step = 1; !keepsBack && step < secondBack; step++)
            _estimates[MovesPerStep * step + 1] = _estimates[MovesPerStep * step + 3] = None;
    }

    private bool HasLowerFloor(int end, int otherEnd, LongestPaths<T> near)
    {
        for (var at = otherEnd; at != end; at += near.Step)
        {
            if (near.Floor[_path[at]] < near.Floor[_path[end]])
                return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<T> Pair(T forwards, T backwards) => Vector128.CreateScalarUnsafe(forwards).WithElement(1, backwards);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<T> Max(Vector128<T> a, Vector128<T> b) => Vector128.MaxNative(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<T> Either(Vector128<T> mask, Vector128<T> ifSet, Vector128<T> ifClear) =>
        Vector128.ConditionalSelect(mask, ifSet, ifClear);

    /// <summary>An operation of the path.</summary>
    private struct Stop
    {
        public T Duration;
        public Approach Forwards;
        public Approach Backwards;

        /// <summary>All bits are set if it is the latest of its block.</summary>
        public long Gap;
    }

    /// <summary>The longest paths up to an operation in one direction: apart from its machine, and by way of it.</summary>
    private struct Approach
    {
        public T Ready;
        public T ByMachine;
    }
}
