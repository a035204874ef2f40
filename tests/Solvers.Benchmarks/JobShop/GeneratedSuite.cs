using Solvers.Core;

namespace Solvers.Benchmarks.JobShop;

internal sealed class GeneratedSuite : JobShopSuite
{
    private const double Seconds = 10;

    public override string Name => "job-shop-generated";

    public override string Description => "Random makespan and penalty shops in 10 s: who has the better schedule.";

    public override void Run(SuiteSettings settings)
    {
        var table = new Table("instance", "ours", "bound", "seconds", "CP-SAT", "bound", "seconds", "we are");
        foreach (var instance in Generated(settings))
        {
            var (ours, peer) = (Solve(instance, settings, Seconds), Peer(instance, settings, Seconds));
            var (own, other) = (ours.Objective ?? double.PositiveInfinity, peer?.Objective ?? double.PositiveInfinity);
            var verdict = peer is null ? null : Tolerance.Close(own, other) ? "equal" : own < other ? "better" : "worse";
            table.Row(instance.Name, ours.Objective, ours.LowerBound, ours.Seconds, peer?.Objective, peer?.LowerBound,
                peer?.Seconds, verdict);
        }
    }
}
