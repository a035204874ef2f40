using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.Learning;

/// <summary>
/// The rules that weigh a set of a machine's operations, inside the learning search, where every deduction needs its reason:
/// overload checking and edge finding (Carlier and Pinson, 1989), and energy precedence (Laborie, 2003), by which an operation
/// waits for all the work that is ahead of it. They run only where a <see cref="MachineScan"/> points.
/// </summary>
internal sealed class EdgeFinder(Shop shop, Trail trail, Orderings orderings, ReasonLog reasons) : IPropagator
{
    private readonly MachineScan _scan = new(shop, trail, orderings);

    /// <summary>The machine at hand, by falling head.</summary>
    private readonly LaneTask[] _tasks = new LaneTask[shop.LongestLane];
    private readonly WorkQueue _urgent = new(shop.Lanes.Length);
    private readonly WorkQueue _queue = new(shop.Lanes.Length);
    private int _count;

    public bool HasWork => _urgent.Count + _queue.Count > 0;

    public bool HasUrgentWork => _urgent.Count > 0;

    private ReadOnlySpan<LaneTask> Tasks => _tasks.AsSpan(0, _count);

    public bool OnRise(int bound, int hops)
    {
        Note(bound, isUrgent: false);
        return true;
    }

    /// <summary>Queues the machine of a bound that has risen.</summary>
    public void Note(int bound, bool isUrgent)
    {
        if (shop.Machine[bound >> 1] is var machine and not Shop.NoMachine)
            (isUrgent ? _urgent : _queue).Add(machine);
    }

    public void Rewind()
    {
        _urgent.Clear();
        _queue.Clear();
    }

    /// <summary>Looks at one machine whose windows have changed. Returns false on a conflict.</summary>
    public bool Propagate()
    {
        var machine = (HasUrgentWork ? _urgent : _queue).Take();
        var lane = shop.Lanes[machine];
        _scan.Load(machine);
        trail.Steps += lane.Length + _scan.Rows.Length * (1 + lane.Length / 16);
        if (_scan.Scan() && !Deduce(lane, side: 0))
            return false;
        _scan.Mirror();
        return !_scan.Scan() || Deduce(lane, side: 1);
    }

    /// <summary>
    /// Explains a wait for a set. The log holds the set's heads, and each may be earlier by what the conflict can spare.
    /// </summary>
    public void Explain(int index, long value, List<Atom> reason)
    {
        ref var rise = ref trail[index];
        foreach (var member in reasons.AtomsAt(rise.Detail))
        {
            reason.Add(new Atom(member.Bound, member.Value - (rise.To - value)));
            reason.Add(new Atom(orderings.Literal(member.Bound, rise.Bound >> 1), 1));
        }
    }

    /// <summary>
    /// Makes one deduction from the latest end that has any, since wide stretches give the most general nogoods. Waits come last.
    /// </summary>
    private bool Deduce(int[] lane, int side)
    {
        LoadExactly();
        var bounds = trail.Bounds;
        var count = trail.Count;
        for (var crowded = _scan.Crowded; !crowded.IsEmpty; crowded = crowded[1..])
        {
            for (var at = 1; at < crowded.Length; at++)
            {
                if (bounds[2 * lane[crowded[at]] + (side ^ 1)] < bounds[2 * lane[crowded[0]] + (side ^ 1)])
                    (crowded[0], crowded[at]) = (crowded[at], crowded[0]);
            }

            if (!FindEdge(until: -bounds[2 * lane[crowded[0]] + (side ^ 1)]))
                return false;
            if (trail.Count > count)
                return true;
        }

        foreach (var slot in _scan.Delayed)
        {
            if (!WaitForPredecessors(2 * lane[slot] + side, slot))
                return false;
        }

        return true;
    }

    /// <summary>Only heads that scaling made equal can be out of order.</summary>
    private void LoadExactly()
    {
        var bounds = trail.Bounds;
        var tasks = _tasks;
        var count = 0;
        foreach (ref readonly var row in _scan.Rows)
        {
            var task = new LaneTask(bounds[row.Bound], -bounds[row.Bound ^ 1], shop.Duration[row.Bound >> 1], row.Bound);
            var at = count++;
            for (; at > 0 && tasks[at - 1].Head < task.Head; at--)
                tasks[at] = tasks[at - 1];
            tasks[at] = task;
        }

        _count = count;
        trail.Steps += count;
    }

    /// <summary>
    /// Goes back in time from a latest end. The set is what must end by then, and the outsider is the longest operation so far
    /// that may end by then but need not. One that cannot is put last pair by pair, and then waits for its predecessors.
    /// </summary>
    private bool FindEdge(long until)
    {
        var tasks = Tasks;
        var total = 0L;
        var end = long.MinValue;
        var longest = 0L;
        var outsider = -1;
        trail.Steps += tasks.Length;
        for (var at = 0; at < tasks.Length; at++)
        {
            var (head, latestEnd, duration, _) = tasks[at];
            if (latestEnd <= until)
            {
                total += duration;
                end = Math.Max(end, head + total);
                if (end > until)
                    return Overload(at, until, total);
            }
            else if (duration > longest && head + duration <= until)
            {
                longest = duration;
                outsider = at;
            }

            if (outsider >= 0 && head + total + longest > until)
                return PutLast(tasks[outsider].Bound, at, until, total + longest, end);
        }

        return true;
    }

    private bool WaitForPredecessors(int bound, int slot)
    {
        var tasks = Tasks;
        var total = 0L;
        var end = trail.Bounds[bound];
        var first = -1;
        trail.Steps += tasks.Length;
        for (var at = 0; at < tasks.Length; at++)
        {
            if (!Precedes(tasks[at].Bound, slot))
                continue;
            total += tasks[at].Duration;
            if (tasks[at].Head + total > end)
                (end, first) = (tasks[at].Head + total, at);
        }

        if (first < 0)
            return true;
        reasons.Begin();
        foreach (var task in tasks[..(first + 1)])
        {
            if (Precedes(task.Bound, slot))
                reasons.Atoms.Add(new Atom(task.Bound, tasks[first].Head));
        }

        return trail.Raise(bound, end, Cause.Wait, reasons.End());
    }

    private bool Precedes(int bound, int slot) => ((orderings.Followers(bound)[slot >> 6] >> slot) & 1) != 0;

    private bool Overload(int first, long until, long total)
    {
        trail.Conflict.Clear();
        Confine(first, until, total, trail.Conflict);
        return false;
    }

    /// <summary>
    /// Puts an operation after the whole set, which with it would not fit, and so after the set's earliest end.
    /// </summary>
    private bool PutLast(int last, int first, long until, long total, long end)
    {
        var tasks = Tasks;
        reasons.Begin();
        var stretchStart = Confine(first, until, total, reasons.Atoms);
        reasons.Atoms.Add(new Atom(last, stretchStart));
        var start = reasons.End();
        foreach (var task in tasks[..(first + 1)])
        {
            if (task.End <= until && orderings.Literal(task.Bound, last >> 1) is var literal
                && trail.Bounds[literal] == 0 && !trail.Raise(literal, 1, Cause.Logged, start))
            {
                return false;
            }
        }

        // The head rests on the literals and on the heads of those that make the set's earliest end.
        var count = 0;
        var from = end;
        for (; tasks[count].End > until || (from -= tasks[count].Duration) > tasks[count].Head; count++)
            continue;
        reasons.Begin();
        foreach (var task in tasks[..(count + 1)])
        {
            if (task.End <= until)
                reasons.Atoms.Add(new Atom(task.Bound, from));
        }

        return trail.Raise(last, end, Cause.Wait, reasons.End());
    }

    /// <summary>
    /// Adds the atoms that hold the set within a stretch just too short for a total, and returns where that starts.
    /// </summary>
    private long Confine(int first, long until, long total, List<Atom> atoms)
    {
        var from = _tasks[first].Head - (_tasks[first].Head + total - 1 - until) / 2;
        foreach (var task in Tasks[..(first + 1)])
        {
            if (task.End > until)
                continue;
            atoms.Add(new Atom(task.Bound, from));
            atoms.Add(new Atom(task.Bound ^ 1, 1 - from - total));
        }

        return from;
    }

    /// <summary>An operation in one direction of time, with its latest end, and the bound that holds its head.</summary>
    private readonly record struct LaneTask(long Head, long End, long Duration, int Bound);
}
