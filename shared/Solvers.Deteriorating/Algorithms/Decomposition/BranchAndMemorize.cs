using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Solvers.Core;

namespace Solvers.Deteriorating.Algorithms;

/// <summary>
/// A depth-first search over <see cref="LawlerSplits"/> that remembers its subproblems (the branch and memorize of Shang,
/// T'kindt and Della Croce). It also prunes by machine prices: a subproblem is asked only whether it can get under a limit,
/// and the memory holds lower bounds as well as optima.
/// </summary>
/// <param name="splits">The instance.</param>
/// <param name="meter">What the search may spend.</param>
/// <param name="mostRounding">The most by which one subproblem's bound may be rounded up to its limit.</param>
internal sealed class BranchAndMemorize(LawlerSplits splits, WorkMeter meter, double mostRounding)
{
    /// <summary>A bound within this share of a limit has reached it. Otherwise rounding would reopen every tie.</summary>
    private const double Rounding = 1e-13;

    /// <summary>Once the memory has been replaced this many times over, the search mostly repeats itself.</summary>
    private const double MostTurnover = 2;

    /// <summary>So many branchings, and this share of all, may be of known subproblems before their limits are raised.</summary>
    private const int FreeReopenings = 1000;
    private const double MostReopenedShare = 0.75;

    private const int SmallSet = 8;

    private const int StepsPerVisit = 100;
    private const int StepsPerBranching = 250;

    private readonly long _room = (long)((1 - MachinePriceBound.MemoryShare) * meter.MemoryBytes);
    private readonly SubproblemMemory _memory = new();
    private readonly List<Split> _open = [];

    /// <summary>The verdicts on the sides that the branchings under way have finished with.</summary>
    private readonly List<Memo> _trail = [];
    private Func<bool> _shouldPause = () => false;
    private long _branchings;
    private long _reopenings;

    /// <summary>About the work of the search so far, without that of building the lists.</summary>
    public double Steps => (double)_branchings * (StepsPerBranching + 2 * StepsPerVisit);

    public double ListSteps { get; private set; }

    /// <summary>Whether the search broke off, so that its last verdict means nothing.</summary>
    public bool IsPaused { get; private set; }

    /// <summary>Whether the stack or the memory is too small for the instance.</summary>
    public bool HasGivenUp { get; private set; }

    /// <summary>Clears a pause. The condition is asked only after a new verdict, so that every run makes progress.</summary>
    public void Begin(Func<bool> shouldPause)
    {
        _shouldPause = shouldPause;
        _trail.Clear();
        IsPaused = false;
    }

    /// <summary>
    /// What a later search should know: the worthiest verdicts, and those that lead straight back to where this one paused.
    /// </summary>
    public Memo[] Handover(int count) => [.. _memory.Worthiest(count), .. _trail.Select(memo => memo.WithWorth(Memo.Pinned))];

    public void Remember(params ReadOnlySpan<Memo> memos) => _memory.Store(memos, _room - splits.Bytes);

    /// <summary>The best bound that is known without a search.</summary>
    public double Recall((Subproblem Jobs, double Bound) side) =>
        _memory.TryFind(Memo.KeyOf(side.Jobs), out var known) ? Math.Max(known.Tardiness, side.Bound) : side.Bound;

    /// <summary>The subproblem's optimum if that is under the limit. Otherwise that, or a bound of at least the limit.</summary>
    public Verdict Solve(in Subproblem set, double limit)
    {
        if (set.Count == 0)
            return Verdict.OnTime;
        meter.Spend(StepsPerVisit);
        var rank = splits.RankOf(set);
        if (splits.IsOnTime(set, rank))
            return Verdict.OnTime;
        var key = Memo.KeyOf(set);
        var worth = WorthOf(set, rank);
        var isKnown = _memory.TryFind(key, out var known);
        if (isKnown && (known.Verdict.IsExact || Reaches(known.Tardiness, limit)))
        {
            if (known.Worth > Memo.LeastWorth && known.Worth < worth)
                Remember(known.WithWorth(worth));
            _trail.Add(known);
            return known.Verdict.IsExact ? known.Verdict : Verdict.AtLeast(double.MaxNative(known.Tardiness, limit));
        }

        if (!MayBranch())
            return Verdict.AtLeast(0);
        var trailLength = _trail.Count;
        _branchings++;
        var verdict = Branch(set, rank, isKnown ? Reopened(known.Tardiness, limit) : limit);
        if (IsPaused)
            return Verdict.AtLeast(0);

        // A verdict that rests on no other is found again at once.
        var memo = key.With(verdict).WithWorth(_trail.Count == trailLength ? Memo.LeastWorth : worth);
        Remember(memo);
        CollectionsMarshal.SetCount(_trail, trailLength);
        _trail.Add(memo);
        IsPaused = _shouldPause();
        return verdict;
    }

    /// <summary>
    /// The rank of the longest job falls along every path. A step is worth more the larger the power of two that it passes, so
    /// the verdicts above any worth form cuts across the search, and what lies between two cuts is soon found again.
    /// Small sets are soon solved anyway.
    /// </summary>
    private static int WorthOf(in Subproblem set, int rank) =>
        Memo.LeastWorth + 1 + BitOperations.Log2((uint)Math.Min(set.Below ^ rank, set.Count / SmallSet));

    private bool Reaches(double bound, double limit) => bound >= limit - double.MinNative(Rounding * limit, mostRounding);

    /// <summary>
    /// The limit for a subproblem whose bound was not enough. Limits that rise by small steps would reopen the same subproblems
    /// again and again, so while that is most of the search, each is asked for more than is needed now.
    /// </summary>
    private double Reopened(double bound, double limit)
    {
        var excess = ++_reopenings - MostReopenedShare * _branchings;
        return excess > FreeReopenings ? limit + (limit - bound) : limit;
    }

    private bool MayBranch()
    {
        meter.Spend(StepsPerBranching + splits.Steps - ListSteps);
        ListSteps = splits.Steps;
        HasGivenUp |= splits.Bytes + _memory.Bytes > _room
            || _memory.Turnover > MostTurnover
            || !RuntimeHelpers.TryEnsureSufficientExecutionStack();
        IsPaused |= HasGivenUp || meter.IsSpent;
        return !IsPaused;
    }

    private Verdict Branch(in Subproblem set, int rank, double limit)
    {
        var from = _open.Count;
        splits.AddSplits(set, rank, _open);
        var best = Verdict.AtLeast(double.PositiveInfinity);
        var leastUnsolved = double.PositiveInfinity;
        while (_open.Count > from && !IsPaused)
        {
            var split = TakeMostPromising(from);
            var ceiling = double.MinNative(limit, best.Tardiness);
            if (Reaches(split.Bound, ceiling))
            {
                leastUnsolved = double.MinNative(leastUnsolved, split.Bound);
                break;
            }

            var verdict = Solve(split, ceiling);
            if (!verdict.IsExact)
                leastUnsolved = double.MinNative(leastUnsolved, verdict.Tardiness);
            else if (verdict.Tardiness < best.Tardiness)
                best = verdict;
        }

        CollectionsMarshal.SetCount(_open, from);
        return best.IsExact && (best.Tardiness < limit || best.Tardiness <= leastUnsolved)
            ? best
            : Verdict.AtLeast(double.MaxNative(limit, leastUnsolved));
    }

    /// <summary>Solves the smaller side first, since its optimum is cheap and tightens the limit of the larger.</summary>
    private Verdict Solve(in Split split, double limit)
    {
        var (larger, largerBound) = split.Larger;
        var first = Solve(split.Smaller.Jobs, limit - split.Tardiness - largerBound);
        var spent = split.Tardiness + first.Tardiness;
        if (!first.IsExact || IsPaused || Reaches(spent + largerBound, limit))
            return Verdict.AtLeast(spent + largerBound);
        var second = Solve(larger, limit - spent);
        return second.IsExact ? new Verdict(spent + second.Tardiness, split.Position) : Verdict.AtLeast(spent + second.Tardiness);
    }

    private Split TakeMostPromising(int from)
    {
        var open = CollectionsMarshal.AsSpan(_open)[from..];
        var best = 0;
        for (var index = 1; index < open.Length; index++)
        {
            if (open[index].Bound < open[best].Bound)
                best = index;
        }

        var split = open[best];
        open[best] = open[^1];
        _open.RemoveAt(_open.Count - 1);
        return split;
    }
}
