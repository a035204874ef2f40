using System.Diagnostics;
using Solvers.Benchmarks.JobShop;
using Solvers.Catalog;
using Solvers.JobShop;

namespace Solvers.Benchmarks.RealShops;

internal sealed class PlantSuite : Suite
{
    private const double Seconds = 10;

    /// <summary>With more arcs than this, building and presolving the model takes minutes and gigabytes.</summary>
    private const long MostArcs = 1_000_000;

    public override string Name => "plants";

    public override string Description =>
        "Plants of 20 to 5,000 orders in 10 s, against a dispatcher and CP-SAT hinted with it; and the largest one's limits.";

    public override void Run(SuiteSettings settings)
    {
        var plants = settings.Sample(settings.Instances(SeededShops.Plants())).ToList();
        if (plants.Count == 0)
            return;

        // First, so that the peak memory is its own.
        MeasureLimits(plants.MaxBy(plant => plant.Jobs.Count)!, settings);

        var table = new Table("plant", "dispatcher", "ours", "share", "bound", "seconds", "CP-SAT", "share", "remark");
        var shares = plants.ConvertAll(plant => Race(plant, settings, table));
        table.Row(
            "mean", "", "", Table.Percent(shares.Average(each => each.Ours)), "", "", "",
            Table.Percent(shares.Average(each => each.Peer)), "");
    }

    private (double? Ours, double? Peer) Race(JobShopInstance plant, SuiteSettings settings, Table table)
    {
        var dispatched = new PlantDispatcher(new PeerShop(plant)).Run();
        var baseline = RealShopPeer.CostOf(plant, dispatched);
        var ours = Solver.Solve(plant, settings.OptionsFor(Seconds));

        // A horizon near the hint's keeps the model small. CP-SAT is never worse than its hint, so that stands in for it.
        var shop = new PeerShop(plant, (long)(1.25 * dispatched.Entries.Max(entry => entry.End)));
        var isTooLarge = RealShopModel.Arcs(shop) > MostArcs;
        double? peer = settings.WithPeer ? baseline : null;
        if (settings.WithPeer && !isTooLarge)
        {
            var run = RealShopPeer.AtItsBest(shop, settings, Seconds, hint: dispatched);
            peer = Math.Min(baseline, run.Objective ?? baseline);
        }

        var remark = ours.LowerBound > (peer ?? baseline) + RealShopPeer.Slack(baseline) ? "FAULT: bound too high"
            : ours.Objective > peer ? "worse than CP-SAT"
            : isTooLarge && settings.WithPeer ? "too large for CP-SAT"
            : "";
        HasFailed |= remark.StartsWith("FAULT", StringComparison.Ordinal);
        table.Row(
            plant.Name, baseline, ours.Objective, Table.Percent(ours.Objective / baseline), ours.LowerBound, ours.Seconds, peer,
            Table.Percent(peer / baseline), remark);
        return (ours.Objective / baseline, peer / baseline);
    }

    private static void MeasureLimits(JobShopInstance plant, SuiteSettings settings)
    {
        var limit = settings.Seconds ?? Seconds;
        var options = settings.OptionsFor(Seconds) with { TimeLimit = limit, WorkLimit = null };
        var clock = Stopwatch.StartNew();
        double? first = null;
        var result = Solver.Solve(
            plant, options, progress => first ??= progress.Objective is null ? null : clock.Elapsed.TotalSeconds);
        var overrun = clock.Elapsed.TotalSeconds - limit;

        // Early, in the middle and late, since each phase of a run must look at the token.
        var toCancel = Enumerable.Range(0, 3).Max(i => Cancels.Milliseconds(plant, options, after: limit * (0.05 + 0.3 * i)));
        var check = Enumerable.Range(0, 10).Min(_ =>
        {
            clock.Restart();
            Families.Named(plant.Problem).Check(plant, result.ToSchedule()!);
            return clock.Elapsed.TotalMilliseconds;
        });
        using var process = Process.GetCurrentProcess();
        new Table("plant", "operations", "first schedule, s", "past the limit, s", "ms to cancel", "ms to check", "peak MB")
            .Row(plant.Name, result.Schedule?.Count, first, overrun, toCancel, check, process.PeakWorkingSet64 >> 20);
    }
}
