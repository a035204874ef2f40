using System.Numerics;
using Solvers.Deteriorating.Model;
using Solvers.SingleMachine;

namespace Solvers.Deteriorating.Algorithms;

/// <summary>
/// Proportional jobs as one chain for each due date, shortest first and from the earliest date on. A state is the number of jobs
/// that are done in each chain, packed into a few words.
/// </summary>
internal sealed class DateChains
{
    private const int BitsPerWord = 63;

    private readonly TardyJobs _jobs;
    private readonly Chain[] _chains;

    /// <summary>Each job's place by length, and on a tie by due date. It rises along every chain.</summary>
    private readonly int[] _rank;

    public DateChains(TardyJobs jobs, MachinePrices prices)
    {
        _jobs = jobs;
        var byDue = jobs.ByDue();
        var byLength = Orders.By(jobs.Count, _ => 0, (i, j) =>
            jobs.CompareLengths(byDue[i], byDue[j]) is var sign and not 0 ? sign : i - j);
        _rank = new int[jobs.Count];
        foreach (var (rank, position) in byLength.Index())
            _rank[byDue[position]] = rank;

        var used = BitsPerWord;
        List<Chain> chains = [];
        foreach (var members in jobs.ByDate())
        {
            var bits = BitOperations.Log2((uint)members.Length) + 1;
            if (used + bits > BitsPerWord)
                (Words, used) = (Words + 1, 0);
            var prefixes = PrefixesOf(members, prices);
            chains.Add(new Chain(members, prefixes, jobs.All[members[0]].Due, Words - 1, used, Mask: (1L << bits) - 1));
            used += bits;
        }

        _chains = [.. chains];
    }

    public int Count => _chains.Length;

    /// <summary>The length of a state.</summary>
    public int Words { get; }

    /// <summary>When the jobs of a state end, and the sum of their charges.</summary>
    public (double End, double Charges) Measure(ReadOnlySpan<long> state)
    {
        double end = 0, charges = 0;
        foreach (var chain in _chains)
        {
            var done = chain.Prefixes[chain.Done(state)];
            end = done.Jobs.End(end);
            charges += done.Charges;
        }

        return (end, charges);
    }

    /// <summary>The next job of a chain that has one.</summary>
    public int Head(ReadOnlySpan<long> state, int chain) => _chains[chain].Jobs[_chains[chain].Done(state)];

    /// <summary>Marks a chain's next job as done.</summary>
    public void Step(Span<long> state, int chain) => state[_chains[chain].Word] += 1L << _chains[chain].Shift;

    /// <summary>
    /// Lists the chains whose next job may start now. By Emmons's first rule, a job waits for a shorter one that is due by its
    /// own due date or end, since swapping the two costs nothing. The optimum that comes first by ranks obeys this at every step.
    /// </summary>
    public void ListStarters(ReadOnlySpan<long> state, double now, List<int> starters)
    {
        starters.Clear();
        var least = int.MaxValue;
        for (var chain = 0; chain < _chains.Length; chain++)
        {
            if (RankOfHead(state, chain) is var rank && rank >= least)
                continue;
            least = rank;
            var end = _jobs.All[Head(state, chain)].End(now);
            var waits = false;
            for (var later = chain + 1; !waits && later < _chains.Length && _chains[later].Due <= end; later++)
                waits = RankOfHead(state, later) < rank;
            if (!waits)
                starters.Add(chain);
        }
    }

    private int RankOfHead(ReadOnlySpan<long> state, int chain) =>
        _chains[chain].Done(state) < _chains[chain].Jobs.Length ? _rank[Head(state, chain)] : int.MaxValue;

    private Prefix[] PrefixesOf(int[] members, MachinePrices prices)
    {
        var prefixes = new Prefix[members.Length + 1];
        foreach (var (position, member) in members.Index())
        {
            var (before, charges) = prefixes[position];
            var job = _jobs.All[member];
            var together = new TardyJob(job.End(before.Time), before.Growth + job.Growth * (1 + before.Growth), job.Due);
            prefixes[position + 1] = new Prefix(together, charges + prices.Charges[member]);
        }

        return prefixes;
    }

    /// <summary>The first jobs of a chain, as one job that takes as long as they do from any start.</summary>
    private readonly record struct Prefix(TardyJob Jobs, double Charges);

    private sealed record Chain(int[] Jobs, Prefix[] Prefixes, double Due, int Word, int Shift, long Mask)
    {
        public int Done(ReadOnlySpan<long> state) => (int)(state[Word] >> Shift & Mask);
    }
}
