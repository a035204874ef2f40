namespace Solvers.Benchmarks.JobShop;

internal sealed class TaillardSuite : JobShopSuite
{
    private const double Seconds = 10;

    public override string Name => "job-shop-taillard";

    public override string Description => "Taillard's job shops in 10 s: the excess over the best known makespan.";

    public override void Run(SuiteSettings settings)
    {
        var table = new Table("instance", "best", "ours", "excess", "bound", "seconds", "CP-SAT", "excess", "bound", "seconds");
        var excesses = new List<(double? Ours, double? Peer)>();
        foreach (var (instance, best, _) in Published(settings, name => name.StartsWith("ta", StringComparison.Ordinal)))
        {
            var (ours, peer) = (Solve(instance, settings, Seconds), Peer(instance, settings, Seconds));
            excesses.Add((ours.Objective / best - 1, peer?.Objective / best - 1));
            table.Row(
                instance.Name, best, ours.Objective, Table.Percent(excesses[^1].Ours), ours.LowerBound, ours.Seconds,
                peer?.Objective, Table.Percent(excesses[^1].Peer), peer?.LowerBound, peer?.Seconds);
        }

        table.Row("mean", "", "", Table.Percent(excesses.Average(row => row.Ours)), "", "", "",
            Table.Percent(excesses.Average(row => row.Peer)), "", "");
    }
}
