using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.Deteriorating.Model;

namespace Solvers.Deteriorating.Algorithms;

/// <summary>
/// The programme of <see cref="FewDueDates"/> where its full table is too long for a slice. It adds one job in each layer, and
/// keeps only the states that Emmons's rule allows and that machine prices do not refute. It pauses between two layers, and a
/// checkpoint is the prices and a share of the last layer.
/// </summary>
internal sealed class SparseDateTable(TardyJobs jobs, TardinessProblem problem, SolveContext context, WorkMeter meter)
{
    /// <summary>Sets its parts apart from those of the decomposition, which older builds went on with.</summary>
    public const string Kind = "table";

    private const int StepsPerChain = 5;
    private const int StepsPerMove = 60;

    private static readonly PartCodec Codec = new(Version: 1);

    private readonly List<int> _starters = [];

    // These are first used once the prices have been read.
    private DateChains Chains => field ??= new DateChains(jobs, problem.Pricing.Prices);

    private SparseTable Table => field ??= new SparseTable(Chains.Words, jobs.Count);

    private long[] Changed => field ??= new long[Chains.Words];

    /// <summary>The outcome, or null if the memory runs out.</summary>
    public PartOutcome? Prove(byte[] checkpoint)
    {
        var begun = meter.Total;
        var fits = Load(checkpoint);
        var loaded = meter.Total;
        var isPaused = false;
        while (fits && Table.IsOpen && !isPaused && !problem.Incumbent.IsProved)
        {
            fits = Advance();
            isPaused = Table.IsOpen && context.ShouldPause(loaded - begun, meter.Total - loaded);
        }

        var known = Math.Max(0, problem.Incumbent.LowerBound);
        if (problem.Incumbent.IsProved)
            return PartOutcome.Closed(known);
        if (fits && Table.Depth == jobs.Count && Table.Last.Count > 0)
            problem.Offer(OrderOf(Table.PathTo(0)));

        // At the hard end there is no time to write a table.
        if (Table.IsOpen && meter.IsSpent)
            return new PartOutcome(double.PositiveInfinity, [new Part(Kind, checkpoint, known)]);
        if (!fits)
            return null;
        var shares = isPaused ? Table.Save(context.SplitInto, context.Budget) : [];
        return new PartOutcome(Math.Max(0, problem.Incumbent.Cutoff), [.. shares.Select(share => Checkpoint(share, known))]);
    }

    private bool Load(byte[] checkpoint)
    {
        if (checkpoint.Length == 0)
        {
            Table.Start(meter.MemoryBytes);
            return true;
        }

        using var reader = Codec.Open(checkpoint);
        problem.Pricing.Read(reader, meter);
        Table.Start(meter.MemoryBytes);
        return Table.Restore(reader.ReadBytes(checkpoint.Length), Follow);
    }

    private Part Checkpoint(byte[] share, double bound)
    {
        var data = Codec.Write(writer =>
        {
            problem.Pricing.Write(writer);
            writer.Write(share);
        });
        return new Part(Kind, data, bound);
    }

    /// <summary>Fills the next layer. Returns false if the time or the memory runs out.</summary>
    private bool Advance()
    {
        var last = Table.Last;
        var prices = problem.Pricing.Prices;
        var cutoff = problem.Incumbent.Cutoff;
        for (var state = 0; state < last.Count; state++)
        {
            var key = last.Key(state);
            var (now, charges) = Chains.Measure(key);
            Chains.ListStarters(key, now, _starters);
            foreach (var chain in _starters)
            {
                var job = Chains.Head(key, chain);
                var end = jobs.All[job].End(now);
                var tardiness = last.Cost(state) + jobs.All[job].Tardiness(end);
                var rest = prices.Bound - charges - prices.Charges[job] + prices.Curve.RentBy(end);
                if (tardiness + double.MaxNative(0, rest) < cutoff && !Add(new BackPointer(state, chain), tardiness))
                    return false;
            }

            if (!meter.TrySpend(StepsPerChain * Chains.Count + StepsPerMove * _starters.Count))
                return false;
        }

        Table.CompleteLayer();
        return true;
    }

    private bool Follow(BackPointer link)
    {
        var key = Table.Last.Key(link.Parent);
        var job = jobs.All[Chains.Head(key, link.Move)];
        return Add(link, Table.Last.Cost(link.Parent) + job.Tardiness(job.End(Chains.Measure(key).End)))
            && meter.TrySpend(StepsPerChain * Chains.Count + StepsPerMove);
    }

    private bool Add(BackPointer link, double tardiness)
    {
        Table.Last.Key(link.Parent).CopyTo(Changed);
        Chains.Step(Changed, link.Move);
        return Table.Add(Changed, tardiness, link);
    }

    private int[] OrderOf(int[] chains)
    {
        var state = new long[Chains.Words];
        var order = new int[chains.Length];
        foreach (var (position, chain) in chains.Index())
        {
            order[position] = Chains.Head(state, chain);
            Chains.Step(state, chain);
        }

        return order;
    }
}
