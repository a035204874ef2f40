using Solvers.Core;
using Solvers.Core.Resources;
using Solvers.Core.Toolkit;

namespace Solvers.Deteriorating.Tardiness;

internal sealed class TardinessProblem(TardyJobs jobs, LinearJobs model, Incumbent incumbent) : OrderProblem(model, incumbent)
{
    /// <summary>Up to this many jobs, the exact method is sure to be quicker than tuning a bound.</summary>
    public int QuickProofJobs { get; init; }

    public override int[] Construct(Meter meter)
    {
        var best = jobs.ByDue();
        Func<int[]>[] rules = [() => Dispatching.ModifiedDueDate(jobs), jobs.ByRatio, () => Orders.By(jobs.Count, job => jobs.All[job].Time)];
        foreach (var rule in rules.TakeWhile(_ => !meter.Tick(2L * Orders.SortSteps * jobs.Count)))
            best = new[] { best, rule() }.MinBy(jobs.Tardiness)!;
        Offer(best);
        RaiseBound(Incumbent.Objective > 0 ? OverdueBound.Of(jobs, meter) : 0);
        if (Incumbent.IsProved || meter.IsSpent || jobs.Count <= QuickProofJobs)
            return best;
        new TardinessDescent(jobs, best, meter.Share(meter.StepsLeft / 3)).Run();
        Offer(best);
        RaiseBound(Incumbent.Objective > 0 ? new MachinePriceBound(jobs, best).Raise(meter) : 0);
        return best;
    }

    public override double Descend(int[] order, SeededRandom random, Meter meter) => new TardinessDescent(jobs, order, meter).Run();

    public override void Offer(int[] order) => Incumbent.Offer(Jobs.ToSchedule(order, Jobs.Cap));
}
