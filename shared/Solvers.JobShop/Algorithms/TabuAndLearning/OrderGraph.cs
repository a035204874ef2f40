using System.Numerics;
using System.Runtime.CompilerServices;
using Solvers.Core.Toolkit;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.TabuAndLearning;

/// <summary>
/// An order with its longest paths from both ends of time. A move repairs the order only between the two operations
/// involved, and recomputes the paths only from there outwards. Nothing is allocated after construction.
/// </summary>
/// <typeparam name="T">The type that ticks are counted in: see <see cref="Ticks"/>.</typeparam>
internal sealed class OrderGraph<T>
    where T : struct, INumber<T>
{
    private const int Several = LongestPaths<T>.Several;

    private readonly Shop _shop;
    private readonly int _sentinel;
    private readonly T[] _durations;
    private readonly int[] _position;
    private readonly int[] _lastOn;
    private readonly int[] _carried;
    private readonly byte[] _isCarried;

    /// <summary>The operations whose latest end is not implied by a successor's: only they can be the latest.</summary>
    private readonly int[] _dated;
    private int _datedCount;

    public OrderGraph(Shop shop)
    {
        _shop = shop;
        _sentinel = shop.Count;
        _durations = [.. shop.Duration.Select(T.CreateTruncating), T.Zero];
        Forward = new(_durations, shop.Predecessors, 1);
        Backward = new(_durations, shop.Successors, -1);
        Order = new int[shop.Count];
        _position = new int[shop.Count + 1];
        _carried = new int[shop.Count + 1];
        _dated = new int[shop.Count];
        _lastOn = new int[shop.Lanes.Length];
        _isCarried = new byte[shop.Count + 1];
    }

    public LongestPaths<T> Forward { get; }

    public LongestPaths<T> Backward { get; }

    public int[] Order { get; }

    /// <summary>The most ticks by which an operation overruns its window. The order fits if this is at most 0.</summary>
    public T Lateness { get; private set; }

    public void Load(ReadOnlySpan<int> order, Windows windows)
    {
        order.CopyTo(Order);
        Array.Fill(_lastOn, _sentinel);
        _datedCount = 0;
        for (var position = 0; position < Order.Length; position++)
        {
            var i = Order[position];
            _position[i] = position;
            Forward.Floor[i] = T.CreateTruncating(windows.Heads[i]);
            Backward.Floor[i] = T.CreateTruncating(windows.Tails[i]);
            Forward.Machine[i] = _sentinel;
            Backward.Machine[i] = _sentinel;
            if (_shop.Machine[i] is var machine and not Shop.NoMachine)
            {
                Forward.Machine[i] = _lastOn[machine];
                Backward.Machine[_lastOn[machine]] = i;
                _lastOn[machine] = i;
            }

            if (_shop.Successors[i] is not [var next, ..] || windows.Tails[i] > windows.Tails[next] + _shop.Duration[next])
                _dated[_datedCount++] = i;
        }

        Update(0, Order.Length - 1);
    }

    /// <summary>Writes a longest path, last operation first, and returns its length. Chance picks among equals.</summary>
    public int CriticalPath(int[] path, SeededRandom random)
    {
        ref var reach = ref Forward.Reach[0];
        ref var floor = ref Forward.Floor[0];
        ref var jobs = ref Forward.Job[0];
        ref var machines = ref Forward.Machine[0];
        ref var durations = ref _durations[0];
        var operation = Latest(random);
        var coins = random.NextBits();
        for (var count = 0; ; coins = BitOperations.RotateRight(coins, 1))
        {
            path[count++] = operation;
            var start = reach.At(operation) - durations.At(operation);
            if (start <= floor.At(operation))
                return count;
            var job = jobs.At(operation) == Several ? EndingAt(start, Forward.Before[operation]) : jobs.At(operation);
            var machine = machines.At(operation);

            // In arithmetic, because a branch would be mispredicted at every block.
            var byMachine = Unsafe.BitCast<bool, byte>(reach.At(machine) >= start)
                & (Unsafe.BitCast<bool, byte>(reach.At(job) < start) | (int)coins);
            operation = job + ((machine - job) & -byMachine);
        }
    }

    /// <summary>
    /// Whether an operation can surely move past a later one of its machine without closing a cycle, "later" being in the
    /// direction <paramref name="near"/>. It can if nothing that waits for it could lead to the other, judged by the paths'
    /// lengths as in Balas and Vazacopoulos's "Guided local search with shifting bottleneck for job shop scheduling".
    /// </summary>
    public bool CanMove(int operation, int past, LongestPaths<T> near, LongestPaths<T> far)
    {
        var next = far.Job[operation];
        if (next != Several)
            return IsClear(next, past, near, far);
        foreach (var other in far.Before[operation])
        {
            if (!IsClear(other, past, near, far))
                return false;
        }

        return true;
    }

    /// <summary>Makes a move that <see cref="CanMove"/> allows.</summary>
    public void Move(int operation, int past, LongestPaths<T> near, LongestPaths<T> far)
    {
        var (before, after) = (near.Machine, far.Machine);
        var left = before[operation];
        var right = after[operation];
        var beyond = after[past];
        after[left] = right;
        before[right] = left;
        after[past] = operation;
        before[operation] = past;
        after[operation] = beyond;
        before[beyond] = operation;
        var (from, to) = (_position[operation], _position[past]);
        Carry(from, to, near);
        Update(Math.Min(from, to), Math.Max(from, to));
    }

    /// <summary>
    /// Between two positions, the first operation carries along whatever waits for it, and the rest closes up. Each is written
    /// both ways, and only one count goes on, because a branch could not be predicted.
    /// </summary>
    private void Carry(int from, int to, LongestPaths<T> near)
    {
        var (order, positions, carried, isCarried) = (Order, _position, _carried, _isCarried);
        var (jobs, machines, step) = (near.Job, near.Machine, near.Step);
        var free = from;
        var count = 1;
        carried[0] = order[from];
        isCarried[order[from]] = 1;
        for (var at = from + step; at != to + step; at += step)
        {
            var i = order.At(at);
            var job = jobs.At(i);
            var follows = (job == Several ? AnyCarried(near.Before[i]) : isCarried.At(job)) | isCarried.At(machines.At(i));
            isCarried.At(i) = (byte)follows;
            carried.At(count) = i;
            order.At(free) = i;
            positions.At(i) = free;
            count += follows;
            free += step & (follows - 1);
        }

        foreach (var i in carried.AsSpan(0, count))
        {
            order.At(free) = i;
            positions.At(i) = free;
            isCarried.At(i) = 0;
            free += step;
        }
    }

    private bool IsClear(int source, int goal, LongestPaths<T> near, LongestPaths<T> far)
    {
        // A skipped step takes no time, so lengths say little about it. It has no machine, and leads where its job does.
        while (source != _sentinel && T.IsZero(_durations[source]) && far.Job[source] != Several)
            source = far.Job[source];
        return source == _sentinel || (source != goal
            && (far.Reach[source] - _durations[source] < far.Reach[goal]
                || near.Reach[source] > near.Reach[goal] - _durations[goal]));
    }

    private int Latest(SeededRandom random)
    {
        var (reach, tails, lateness) = (Forward.Reach, Backward.Floor, Lateness);
        var operation = 0;
        var ties = 0;
        foreach (var i in _dated.AsSpan(0, _datedCount))
        {
            if (reach.At(i) + tails.At(i) >= lateness && (++ties == 1 || random.Next(ties) == 0))
                operation = i;
        }

        return operation;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EndingAt(T time, int[] operations)
    {
        foreach (var operation in operations)
        {
            if (Forward.Reach[operation] == time)
                return operation;
        }

        return _sentinel;
    }

    private byte AnyCarried(int[] operations)
    {
        byte any = 0;
        foreach (var operation in operations)
            any |= _isCarried[operation];
        return any;
    }

    private void Update(int first, int last)
    {
        Forward.Update(Order, first);
        Backward.Update(Order, last);
        var (reach, tails) = (Forward.Reach, Backward.Floor);
        var lateness = Ticks.Never<T>();
        foreach (var i in _dated.AsSpan(0, _datedCount))
            lateness = Ticks.Max(lateness, reach.At(i) + tails.At(i));
        Lateness = lateness;
    }
}
