using System.Globalization;
using Solvers.Catalog;
using Solvers.Core;
using Solvers.JobShop;

namespace Solvers.Benchmarks.JobShop;

/// <summary>A published shop, with its best known makespan and lower bound.</summary>
internal sealed record PublishedShop(JobShopInstance Instance, double Best, double BestBound);

/// <summary>What the job-shop tables share: their instances, and a race on each.</summary>
internal abstract class JobShopSuite : Suite
{
    protected static IEnumerable<PublishedShop> Published(SuiteSettings settings, Func<string, bool> wanted) =>
        File.ReadLines(settings.PathOf("job-shop/bounds.csv")).Skip(1).Select(line => line.Split(','))
            .Where(cells => wanted(cells[0]) && settings.Includes(cells[0]))
            .Select(cells => new PublishedShop(
                Load(settings, $"job-shop/{cells[0]}").Single() with { Name = cells[0] },
                Best: double.Parse(cells[4], CultureInfo.InvariantCulture),
                BestBound: double.Parse(cells[3], CultureInfo.InvariantCulture)));

    protected static IEnumerable<JobShopInstance> Generated(SuiteSettings settings) => settings.Instances(SeededShops.Classic());

    protected static IEnumerable<JobShopInstance> Load(SuiteSettings settings, string file) =>
        InstanceFile.Load(settings.PathOf(file)).Select(loaded => loaded.Instance).OfType<JobShopInstance>();

    protected static SolveResult Solve(JobShopInstance instance, SuiteSettings settings, double seconds) =>
        Solver.Solve(instance, settings.OptionsFor(seconds));

    protected static PeerResult? Peer(JobShopInstance instance, SuiteSettings settings, double seconds) =>
        settings.WithPeer
            ? CpSatPeer.AtItsBest(JobShopModel.Build(instance), settings.Seconds ?? seconds, settings.Threads) : null;
}
