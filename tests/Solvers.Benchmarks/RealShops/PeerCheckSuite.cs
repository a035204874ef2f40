using Solvers.Benchmarks.JobShop;
using Solvers.Catalog;
using Solvers.JobShop;
using Solvers.Testing;

namespace Solvers.Benchmarks.RealShops;

internal sealed class PeerCheckSuite : Suite
{
    private const double Seconds = 20;

    /// <summary>The plants of up to 200 orders.</summary>
    private const int SmallPlants = 9;

    public override string Name => "shops-peers";

    public override string Description =>
        "Tests the peers themselves: the CP-SAT model on the conformance shops, and the dispatcher's schedules.";

    public override void Run(SuiteSettings settings)
    {
        var table = new Table("peer", "cases", "agree");
        Report("dispatcher", [.. SeededShops.Plants().Take(SmallPlants)
            .Select(plant => Solver.Check(plant, new PlantDispatcher(new PeerShop(plant)).Run()).IsValid)]);
        Report("CP-SAT", [.. settings.Sample(ConformanceCase.Shops.Where(known => settings.Includes(known.Name))).Select(known =>
        {
            var shop = new PeerShop((JobShopInstance)Families.Named(known.Problem).Read(known.Instance));
            var peer = RealShopPeer.Solve(shop, settings.Seconds ?? Seconds, settings.Threads);
            return Agrees(known.Name, known.Optimum, peer.Proved ? peer.Objective : double.NaN);
        })]);

        void Report(string peer, List<bool> verdicts)
        {
            table.Row(peer, verdicts.Count, verdicts.Count(agrees => agrees));
            HasFailed |= verdicts.Contains(false);
        }
    }

    private static bool Agrees(string name, double? expected, double? found)
    {
        var agrees = expected is { } value ? Math.Abs(value - (found ?? double.NaN)) <= RealShopPeer.Slack(value) : found is null;
        if (!agrees)
            Console.WriteLine($"{name}: expected {expected}, but found {found}.");
        return agrees;
    }
}
