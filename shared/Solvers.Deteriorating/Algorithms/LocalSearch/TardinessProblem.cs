using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.Deteriorating.Model;
using Solvers.SingleMachine;

namespace Solvers.Deteriorating.Algorithms;

internal sealed class TardinessProblem(TardyJobs jobs, LinearJobs model, Incumbent incumbent) : OrderProblem(model, incumbent)
{
    /// <summary>Tuning cannot pause, so it gets about ten seconds at most.</summary>
    private const double MostTuningSteps = 1e10;

    /// <summary>The descent after a stage of tuning gets this share of the stage's work.</summary>
    private const double DescentShare = 0.5;

    /// <summary>The cells of coarse prices, which take a few hundredths of a second for a thousand jobs.</summary>
    private const int CoarseCells = 24;

    /// <summary>Whether the first prices are coarse, because the exact method refines them as it needs.</summary>
    public bool DefersTuning { get; init; }

    public override bool ProofFindsOrders => DefersTuning;

    /// <summary>Up to this many jobs, the exact method is sure to be quicker than tuning a bound.</summary>
    public int QuickProofJobs { get; init; }

    /// <summary>The price bound, as far as it has been tuned. Only the thread of the exact method may use it.</summary>
    public MachinePriceBound Pricing { get; } = new(jobs);

    public override int[] Construct(WorkMeter meter)
    {
        var best = jobs.ByDue();
        foreach (var order in meter.IsSpent ? [] : Candidates())
        {
            best = jobs.Tardiness(order) < jobs.Tardiness(best) ? order : best;
            if (!meter.TrySpend(3L * Orders.SortSteps * jobs.Count))
                break;
        }

        Offer(best);
        RaiseBound(Incumbent.Objective > 0 ? OverdueBound.Of(jobs, meter) : 0);
        if (Incumbent.IsProved || meter.IsSpent || jobs.Count <= QuickProofJobs)
            return best;
        new TardinessDescent(jobs, best, meter.Share(meter.Remaining / 3)).Run();
        Offer(best);
        return TunePrices(best, meter, DefersTuning ? CoarseCells : int.MaxValue);
    }

    /// <summary>Tunes the prices while the meter allows, and returns the best order that it has seen.</summary>
    public int[] TunePrices(int[] order, WorkMeter meter, int mostCells = int.MaxValue)
    {
        var tuning = meter.Share(MostTuningSteps);
        while (!Incumbent.IsProved && Pricing.Cells <= mostCells && Pricing.CanRefine(tuning))
            order = RefinePrices(order, tuning);
        return order;
    }

    /// <summary>
    /// Runs a stage of tuning, and descends from the order that its prices suggest. That moves many jobs a
    /// long way at once, which local search cannot. Returns the better of that order and the given one.
    /// </summary>
    public int[] RefinePrices(int[] order, WorkMeter meter)
    {
        var before = meter.Total;
        if (Pricing.Refine(order, meter) is not { } prices)
            return order;
        RaiseBound(prices.Bound);
        var suggested = Orders.By(jobs.Count, job => prices.Wishes[job]);
        var descent = new TardinessDescent(jobs, suggested, meter.Share(DescentShare * (meter.Total - before)));
        if (descent.Run() >= jobs.Tardiness(order))
            return order;
        Offer(suggested);
        return suggested;
    }

    public override double Descend(int[] order, SeededRandom random, WorkMeter meter) =>
        new TardinessDescent(jobs, order, meter).Run();

    public override void Offer(int[] order) => Incumbent.Offer(Jobs.ToSchedule(order, Jobs.Cap));

    private IEnumerable<int[]> Candidates()
    {
        yield return Dispatching.ModifiedDueDate(jobs);
        yield return Orders.By(jobs.Count, job => jobs.All[job].Time);
        var order = jobs.ByRatio();
        yield return order;
        for (var round = 0; round < 4; round++)
            yield return order = Dispatching.Backwards(jobs, jobs.Makespan(order));
    }
}
