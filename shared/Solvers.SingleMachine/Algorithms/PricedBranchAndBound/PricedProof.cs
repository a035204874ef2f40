using Solvers.Core;

namespace Solvers.SingleMachine;

/// <summary>
/// The exact method for any order-and-resource problem of up to about 25 jobs. It finds the price with the best Lagrangian
/// bound, and closes the duality gap with a <see cref="PricedSearch"/>. A checkpoint is the orders that the prices have
/// given so far, or, once the price is found, that price and the open suffixes.
/// </summary>
internal sealed class PricedProof(ResourceProblem problem, SolveContext context)
{
    /// <summary>
    /// Another price is not worth a table once it could close no more than this share of the gap that would remain.
    /// </summary>
    private const double WorthwhileShare = 0.1;

    private const int MostPrices = 12;

    /// <summary>Version 1 could not pause between two prices, and had no list of orders.</summary>
    private static readonly PartCodec Codec = new(Version: 2);

    private readonly LinearJobs _jobs = problem.Jobs;
    private readonly ResourceGoal _goal = problem.Goal;
    private readonly Incumbent _incumbent = problem.Incumbent;

    /// <inheritdoc cref="Proof"/>
    public PartOutcome? Prove(int[] order, byte[] checkpoint, WorkMeter meter)
    {
        if (PriceTable.For(_jobs, meter) is not { } table)
            return null;
        if (checkpoint.Length > 0)
            return Resume(checkpoint, table, meter);

        // With free resource the table gives the least value outright. That settles a budget that covers every cap, and
        // tells whether a limit can be met at all.
        var isUnlimited = _goal is BudgetGoal { Budget: var budget } && budget >= _jobs.Cap.Sum();
        if (isUnlimited || double.IsInfinity(_incumbent.Objective))
        {
            if (!table.Build(0, meter))
                return null;
            order = table.BestOrder();
            problem.Offer(order);
            if (isUnlimited || double.IsInfinity(_incumbent.Objective))
                return problem.SettleOrRefuse(order);
        }

        return FindPrice(table, [order], meter);
    }

    /// <summary>
    /// Kelley's cutting planes (1960): the orders seen so far promise a bound at each price, and the table tests the best
    /// promise. Then the search begins. Each price needs a new table anyway, so a pause between two loses nothing.
    /// </summary>
    private PartOutcome? FindPrice(PriceTable table, List<int[]> orders, WorkMeter meter)
    {
        while (true)
        {
            var known = orders.ConvertAll(order => _jobs.Fill(order));
            var price = MostPromising(known);
            var promised = _goal.Bound(price, known.Min(filling => Priced(filling, price)));
            if (!table.Build(price, meter))
                return null;
            orders.Add(table.BestOrder());
            problem.Offer(orders[^1]);
            var bound = _goal.Bound(price, table.Value);
            problem.RaiseBound(bound);
            if (_incumbent.IsProved)
                return PartOutcome.Closed(_incumbent.LowerBound);
            var worthwhile = WorthwhileShare * (_incumbent.Objective - promised) + 1e-9 * Math.Abs(bound);
            if (orders.Count > MostPrices || promised - bound <= worthwhile || meter.Remaining < 2 * table.Steps)
                return Search(table, [Suffix.Empty(table)], meter);
            if (context.Budget.ShouldYield)
            {
                var data = Codec.Write(writer => writer.WriteLists(orders));
                return new PartOutcome(double.PositiveInfinity, [new Part(AnytimeSolver.ProofKind, data, _incumbent.LowerBound)]);
            }
        }
    }

    private double MostPromising(List<Filling> known)
    {
        double[] slopes = [.. known.SelectMany(filling => filling.Slopes.ToArray()).DefaultIfEmpty(1)];
        var low = slopes.Min() / 2;
        var high = slopes.Max() * 2;
        for (var step = 0; step < 64; step++)
        {
            var price = Math.Sqrt(low) * Math.Sqrt(high);
            var best = known.MinBy(filling => Priced(filling, price))!;
            var demand = best.Demand(price);
            (low, high) = _goal.IsTooDear(best.ValueAt(demand), demand) ? (low, price) : (price, high);
        }

        return low;
    }

    private static double Priced(Filling filling, double price) =>
        filling.ValueAt(filling.Demand(price)) + price * filling.Demand(price);

    private PartOutcome Search(PriceTable table, IEnumerable<Suffix> open, WorkMeter meter)
    {
        var search = new PricedSearch(table, _goal.MostResource, meter);
        search.Open.AddRange(open);

        // The next slice must build the table again, so this one searches for at least as long as that takes.
        var budget = context.Budget;
        var earliestPause = budget.WorkDone + (long)(table.Steps / WorkMeter.StepsPerUnit);
        search.Run(
            () => _goal.Ceiling(table.Price, _incumbent.Cutoff),
            bound => _goal.Objective(bound) < _incumbent.Cutoff,
            problem.Offer,
            () => budget.WorkDone >= earliestPause && budget.ShouldYield);

        var shares = Math.Min(context.SplitInto, search.Open.Count);
        var parts = search.Open.Index().GroupBy(pair => pair.Index % shares, pair => pair.Item)
            .Select(share => Checkpoint(table, [.. share]));
        return new PartOutcome(Math.Max(0, _incumbent.Cutoff), [.. parts]);
    }

    private Part Checkpoint(PriceTable table, Suffix[] open)
    {
        var data = Codec.Write(writer =>
        {
            writer.WriteLists([]);
            writer.Write(table.Price);
            Array.ForEach(open, suffix => suffix.Write(writer));
        });
        var bound = Math.Max(_incumbent.LowerBound, _goal.Bound(table.Price, open.Min(suffix => suffix.Bound)));
        return new Part(AnytimeSolver.ProofKind, data, bound);
    }

    private PartOutcome? Resume(byte[] checkpoint, PriceTable table, WorkMeter meter)
    {
        using var reader = Codec.Open(checkpoint);
        if (reader.Version >= 2 && reader.ReadLists() is [_, ..] orders)
            return FindPrice(table, [.. orders], meter);
        return table.Build(reader.ReadDouble(), meter) ? Search(table, Suffix.ReadAll(reader, table), meter) : null;
    }
}
