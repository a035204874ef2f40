using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Solvers.Deteriorating.Model;
using Solvers.SingleMachine;

namespace Solvers.Deteriorating.Algorithms;

/// <summary>
/// The jobs from <paramref name="First"/> to <paramref name="Last"/> in due date order whose rank by length is under
/// <paramref name="Below"/>, run from a reading of the <see cref="AdditiveClock"/>. Both ends belong to the set.
/// </summary>
internal readonly record struct Subproblem(int First, int Last, int Below, int Count, double Start);

/// <summary>One place for a subproblem's longest job, with its tardiness there and the two sides with their bounds.</summary>
internal readonly record struct Split(
    int Position, double Tardiness, Subproblem Before, double BeforeBound, Subproblem After, double AfterBound)
{
    public double Bound => Tardiness + BeforeBound + AfterBound;

    public bool IsBeforeSmaller => Before.Count < After.Count;

    public (Subproblem Jobs, double Bound) Smaller => IsBeforeSmaller ? (Before, BeforeBound) : (After, AfterBound);

    public (Subproblem Jobs, double Bound) Larger => IsBeforeSmaller ? (After, AfterBound) : (Before, BeforeBound);
}

/// <summary>
/// Lawler's decomposition ("A 'pseudopolynomial' algorithm for sequencing jobs to minimize total tardiness", 1977), carried
/// over to proportional jobs. Number the jobs by due date, then length, and let k be the last longest. Some optimum runs the
/// other jobs up to some h ≥ k, then k, ending at C(h), then the rest.
/// <para>
/// Proof, with the rules that eliminate most h. Let D be the later of k's due date and its latest end in any optimum. With k
/// due at D, an optimum is still one of ours, and if D is past the old date, k ends exactly at D in it. Jobs due by D can
/// precede k, as swapping with a job that is no shorter and no earlier due delays no position; the others can follow k and
/// be on time. So h is the last job due by D, and (1) C(h) is before the due date of h + 1. For r in k + 1…h, r is due
/// after k and by D = C(h). (2) If r, started at its due date, ended after C(h), then moving r to just after k would
/// bring k's end to before r's due date, saving more than r can lose, against optimality. Both rules hold for the same h.
/// </para>
/// <para>
/// Every subproblem with the same k is a stretch of one list, the jobs up to k by length. So sums along that list, and the
/// few h that can pass both rules, are worked out once for each k, and a split costs no pass over the jobs.
/// </para>
/// </summary>
internal sealed class LawlerSplits
{
    /// <summary>Jobs, ranks and positions are stored in 16 bits, and the two greatest values are marks.</summary>
    public const int MostJobs = ushort.MaxValue - 2;

    /// <summary>Unless all sums are exact, a position that fails a rule by this share of its time or less is kept.</summary>
    private const double RoundingMargin = 1e-11;

    /// <summary>A search that turns back goes down only a few lists again, so these few slots hold most that it needs.</summary>
    private const int Slots = 64;
    private const int RecycledBuilds = 8;

    private const int StepsPerFreshByte = 2;
    private const int StepsPerJob = 5;

    private readonly TardyJobs _jobs;
    private readonly AdditiveClock _clock;
    private readonly int[] _byDue;
    private readonly ushort[] _byLength;

    // In due date order, with times on the clock.
    private readonly double[] _lengths;
    private readonly double[] _dues;
    private readonly int[] _ranks;

    private readonly Level?[] _levels;
    private readonly Level?[] _slots = new Level?[Slots];
    private readonly byte[] _builds;
    private readonly double _margin;
    private MachinePrices _prices;

    public LawlerSplits(TardyJobs jobs, MachinePrices prices)
    {
        _jobs = jobs;
        _prices = prices;
        _clock = new AdditiveClock(jobs);
        _byDue = jobs.ByDue();
        _lengths = Array.ConvertAll(_byDue, job => _clock.Lengths[job]);
        _dues = Array.ConvertAll(_byDue, job => _clock.Dues[job]);
        var byLength = Orders.By(jobs.Count, job => jobs.All[_byDue[job]].Time, (i, j) =>
            jobs.CompareLengths(_byDue[i], _byDue[j]) is var sign and not 0 ? sign : i - j);
        _byLength = Array.ConvertAll(byLength, job => (ushort)job);
        _ranks = new int[jobs.Count];
        foreach (var (rank, job) in byLength.Index())
            _ranks[job] = rank;
        _levels = new Level?[jobs.Count];
        _builds = new byte[jobs.Count];
        _margin = _clock.IsExact ? 0 : RoundingMargin;
    }

    public Subproblem Whole => new(0, _jobs.Count - 1, _jobs.Count, _jobs.Count, 0);

    /// <summary>The memory that the lists take so far.</summary>
    public long Bytes { get; private set; }

    /// <summary>The work of building them so far.</summary>
    public double Steps { get; private set; }

    public void Reprice(MachinePrices prices)
    {
        if (prices == _prices)
            return;
        _prices = prices;
        foreach (var level in _levels.OfType<Level>())
            SumCharges(level);
    }

    /// <summary>The rank of the longest job of a subproblem that is not empty.</summary>
    public int RankOf(in Subproblem set) =>
        _byLength.AsSpan(0, set.Below).LastIndexOfAnyInRange((ushort)set.First, (ushort)set.Last);

    /// <summary>The instance's own number of the job with a rank.</summary>
    public int JobOf(int rank) => _byDue[_byLength[rank]];

    /// <summary>The instance's own numbers of a subproblem's jobs, in due date order.</summary>
    public IEnumerable<int> JobsOf(Subproblem set, int rank)
    {
        var level = LevelOf(rank);
        return level.Jobs.Skip(level.PositionOf[set.First]).Take(set.Count).Select(job => _byDue[job]);
    }

    /// <summary>Whether no job is late in due date order.</summary>
    public bool IsOnTime(in Subproblem set, int rank)
    {
        var level = LevelOf(rank);
        var first = level.PositionOf[set.First];
        var shift = set.Start - level.Lengths[first];
        for (var position = first + set.Count - 1; position >= first; position--)
        {
            if (_dues[level.Jobs[position]] * (1 - _margin) - level.Lengths[position + 1] < shift)
                return false;
        }

        return true;
    }

    /// <summary>Adds the splits that pass both rules.</summary>
    public void AddSplits(in Subproblem set, int rank, List<Split> splits)
    {
        var level = LevelOf(rank);
        int first = level.PositionOf[set.First];
        var last = first + set.Count - 1;
        var shift = set.Start - level.Lengths[first];
        var rents = RentsOf(set, level);
        foreach (ref readonly var gap in CollectionsMarshal.AsSpan(level.Gaps))
        {
            if (gap.Position >= last)
                break;
            if (shift >= gap.LeastShift && shift < gap.ShiftLimit)
                splits.Add(SplitAt(set, rank, gap.Position, rents));
        }

        if (shift >= level.LeastShifts[last])
            splits.Add(SplitAt(set, rank, last, rents));
    }

    public Split SplitAt(in Subproblem set, int rank, int position) => SplitAt(set, rank, position, RentsOf(set, LevelOf(rank)));

    private (double AtStart, double AtEnd) RentsOf(in Subproblem set, Level level)
    {
        int first = level.PositionOf[set.First];
        return (RentBy(set.Start), RentBy(set.Start + (level.Lengths[first + set.Count] - level.Lengths[first])));
    }

    private double RentBy(double reading) => _prices.Curve.RentBy(_clock.TimeAt(reading));

    private Split SplitAt(in Subproblem set, int rank, int position, (double AtStart, double AtEnd) rents)
    {
        var level = LevelOf(rank);
        int first = level.PositionOf[set.First];
        var last = first + set.Count - 1;
        var pivot = JobOf(rank);
        var end = set.Start + (level.Lengths[position + 1] - level.Lengths[first]);
        var endTime = _clock.TimeAt(end);

        Subproblem before = default;
        var beforeBound = 0.0;
        if (position > first)
        {
            var from = first == level.Pivot ? first + 1 : first;
            var to = position == level.Pivot ? position - 1 : position;
            before = new Subproblem(level.Jobs[from], level.Jobs[to], rank, position - first, set.Start);
            var charges = level.Charges[position + 1] - level.Charges[first] - _prices.Charges[pivot];
            beforeBound = double.MaxNative(0, charges - (RentBy(end - _clock.Lengths[pivot]) - rents.AtStart));
        }

        Subproblem after = default;
        var afterBound = 0.0;
        if (position < last)
        {
            after = new Subproblem(level.Jobs[position + 1], set.Last, rank, last - position, end);
            var charges = level.Charges[last + 1] - level.Charges[position + 1];
            afterBound = double.MaxNative(0, charges - (rents.AtEnd - _prices.Curve.RentBy(endTime)));
        }

        return new Split(position, _jobs.All[pivot].Tardiness(endTime), before, beforeBound, after, afterBound);
    }

    private Level LevelOf(int rank) => _levels[rank] ??= Build(rank);

    /// <summary>
    /// An easy instance passes each list only a few times, and touching fresh memory for all of them would take longer than its
    /// search. So a list lives in a recycled slot, and gets memory of its own once it has been built often.
    /// </summary>
    private Level Build(int rank)
    {
        var isKept = ++_builds[rank] > RecycledBuilds || _jobs.Count <= _slots.Length;
        var level = isKept ? null : _slots[rank % _slots.Length];
        var before = level?.Bytes ?? 0;
        if (level is not null && _levels[level.Rank] == level)
            _levels[level.Rank] = null;
        level ??= new Level(isKept ? rank + 1 : _jobs.Count, _jobs.Count);
        if (!isKept)
            _slots[rank % _slots.Length] = level;

        Fill(level, rank);
        SumCharges(level);
        Bytes += level.Bytes - before;
        Steps += StepsPerFreshByte * (level.Bytes - before) + StepsPerJob * (rank + 1);
        return level;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Level level, int rank)
    {
        // Every job is written, and the next overwrites one that is too long, which spares the loop a branch.
        var (members, positionOf, lengths, ranks) = (level.Jobs, level.PositionOf, level.Lengths, _ranks);
        for (int job = 0, position = 0; position <= rank; job++)
        {
            positionOf[job] = (ushort)position;
            members[position] = (ushort)job;
            position += ranks[job] <= rank ? 1 : 0;
        }

        var sum = 0.0;
        for (var position = 0; position <= rank; position++)
            lengths[position + 1] = sum += _lengths[members[position]];

        level.Rank = rank;
        level.Pivot = positionOf[_byLength[rank]];
        level.Gaps.Clear();
        var needed = double.NegativeInfinity;
        for (var position = level.Pivot; ; position++)
        {
            var least = level.LeastShifts[position] = needed * (1 - _margin) - lengths[position + 1];
            if (position == rank)
                break;
            var next = members[position + 1];
            if (_dues[next] * (1 + _margin) - lengths[position + 1] is var limit && least < limit)
                level.Gaps.Add(new Gap(position, least, limit));
            needed = double.MaxNative(needed, _dues[next] + _lengths[next]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumCharges(Level level)
    {
        var (members, sums, charges) = (level.Jobs, level.Charges, _prices.Charges);
        var sum = 0.0;
        for (var position = 0; position <= level.Rank; position++)
            sums[position + 1] = sum += charges[_byDue[members[position]]];
    }

    /// <summary>The list of one k. A subproblem's shift is its start less the lengths before its first position.</summary>
    /// <param name="capacity">The most jobs that it can hold.</param>
    /// <param name="jobs">The jobs of the instance.</param>
    private sealed class Level(int capacity, int jobs)
    {
        /// <summary>The rank of k, which is also the last position.</summary>
        public int Rank { get; set; }

        /// <summary>Where k is.</summary>
        public int Pivot { get; set; }

        /// <summary>The jobs up to k by length, in due date order.</summary>
        public ushort[] Jobs { get; } = new ushort[capacity];

        /// <summary>Where each of those is in the list.</summary>
        public ushort[] PositionOf { get; } = new ushort[jobs];

        /// <summary>The sum of the lengths before each position.</summary>
        public double[] Lengths { get; } = new double[capacity + 1];

        /// <summary>The sum of the charges before each position.</summary>
        public double[] Charges { get; } = new double[capacity + 1];

        /// <summary>The least shift at which each position from k's on passes rule 2.</summary>
        public double[] LeastShifts { get; } = new double[capacity];

        /// <summary>The positions that pass both rules at some shift.</summary>
        public List<Gap> Gaps { get; } = [];

        public long Bytes =>
            sizeof(ushort) * (capacity + jobs) + 3 * sizeof(double) * capacity + Unsafe.SizeOf<Gap>() * Gaps.Capacity;
    }

    private readonly record struct Gap(int Position, double LeastShift, double ShiftLimit);
}
