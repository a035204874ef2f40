using Solvers.Catalog;
using Solvers.Core.Toolkit;
using Solvers.JobShop;

namespace Solvers.Benchmarks.JobShop;

/// <summary>The benchmark's own shops, from the product's generators. A name ends in <c>#</c> and its seed.</summary>
internal static class SeededShops
{
    private const int Seeds = 3;

    /// <summary>A job's dates begin up to this long after 0 for each job of the shop, which is half a machine's load.</summary>
    private const int SpreadPerJob = 25;

    /// <summary>The most time that an operation's dates allow for waiting, and the most that lies between them.</summary>
    private const int LongestWait = 25;
    private const int WidestWindow = 20;

    private static readonly (int Jobs, int Machines)[] ClassicSizes = [(10, 10), (15, 15), (20, 20), (30, 20), (100, 20)];

    private static readonly (int Orders, int Machines, int Seeds)[] PlantSizes =
        [(20, 12, Seeds), (50, 15, Seeds), (200, 24, Seeds), (1000, 48, Seeds), (5000, 168, 1)];

    /// <summary>Shops like Taillard's, and then the same with a window and two rates for every operation.</summary>
    public static IEnumerable<JobShopInstance> Classic()
    {
        var shops = from size in ClassicSizes
                    from seed in Enumerable.Range(0, Seeds)
                    let shop = Generate(new InstanceGenerator("job-shop", size.Jobs, size.Machines), seed)
                    select (Label: $"{size.Jobs}x{size.Machines}#{seed}", Seed: seed, Shop: shop);
        return shops.Select(each => each.Shop with { Name = $"makespan-{each.Label}" })
            .Concat(shops.Select(each => WithPenalties(each.Shop, each.Seed) with { Name = $"penalty-{each.Label}" }));
    }

    /// <summary>Plants with every feature, whose cost is the total tardiness plus the set-up time.</summary>
    public static IEnumerable<JobShopInstance> Plants() =>
        from size in PlantSizes
        from seed in Enumerable.Range(0, size.Seeds)
        let plants = InstanceGenerator.WithFeatures(
            "job-shop", size.Orders, size.Machines, "total-tardiness=1,total-setup=1", "plant")
        select Generate(plants, seed) with { Name = $"plant-{size.Orders}#{seed}" };

    private static JobShopInstance Generate(InstanceGenerator generator, int seed) =>
        (JobShopInstance)InstanceJson.Parse(generator.Generate(seed));

    private static JobShopInstance WithPenalties(JobShopInstance shop, int seed)
    {
        var random = new SeededRandom(seed, stream: 1);
        return shop with { Objective = JobShopObjective.MaxPenalty, Jobs = [.. shop.Jobs.Select(WithDates)] };

        JobShopJob WithDates(JobShopJob job)
        {
            double time = random.Next(SpreadPerJob * shop.Jobs.Count);
            List<JobShopOperation> operations = [];
            foreach (var operation in job.Operations)
            {
                time += operation.Duration + random.Between(0, LongestWait);
                operations.Add(operation with
                {
                    DueFrom = time,
                    Due = time + random.Between(0, WidestWindow),
                    EarlinessCost = random.Between(1, 5),
                    TardinessCost = random.Between(1, 10),
                });
            }

            return job with { Operations = operations };
        }
    }
}
