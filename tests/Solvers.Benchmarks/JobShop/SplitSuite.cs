using Solvers.Core;
using Solvers.JobShop;

namespace Solvers.Benchmarks.JobShop;

/// <summary>How proofs speed up with workers, on a <see cref="SimulatedFarm"/>.</summary>
internal sealed class SplitSuite : JobShopSuite
{
    private const double Seconds = 3600;
    private const int Seeds = 3;
    private static readonly int[] Workers = [2, 8];

    public override string Name => "job-shop-split";

    public override string Description => "Longer proofs on a simulated farm of 1, 2 and 8 workers, in counted work.";

    public override void Run(SuiteSettings settings)
    {
        var table = new Table(["instance", "1 worker, s", .. Workers.Select(workers => $"speed-up on {workers}")]);
        foreach (var (instance, _) in Published(settings, name => name is "la38" or "ta05" or "ta07" or "ta09" or "ta17"))
        {
            var alone = MeanTime(instance, 1, settings);
            table.Row(
                [instance.Name, alone, .. Workers.Select(workers => (object)(alone / MeanTime(instance, workers, settings)))]);
        }
    }

    private static double MeanTime(JobShopInstance instance, int workers, SuiteSettings settings) => Enumerable.Range(0, Seeds)
        .AsParallel()
        .WithDegreeOfParallelism(Math.Max(1, settings.Threads / workers))
        .Select(seed => new SolveOptions { Seed = seed, TimeLimit = settings.Seconds ?? Seconds })
        .Average(options => new SimulatedFarm(new JobShopFamily(), instance, options, workers).Run().Seconds);
}
