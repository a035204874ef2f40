using System.Text.Json;
using Solvers.Core.Toolkit;

namespace Solvers.FarmTesting;

/// <summary>Instances for testing the farm, as the files that a user would post.</summary>
public static class Samples
{
    /// <summary>Machine 1 has 6 units of work and can start at once, and a schedule of length 6 exists.</summary>
    public const string TinyShop = """
        {"problem": "job-shop", "name": "tiny", "jobs": [
          {"operations": [{"machine": "0", "duration": 3}, {"machine": "1", "duration": 2}]},
          {"operations": [{"machine": "1", "duration": 4}, {"machine": "0", "duration": 1}]}]}
        """;

    public const double TinyShopOptimum = 6;

    /// <summary>A shop that no solver proves in the time of a test, and so runs until its limit.</summary>
    public static string HardShop(int seed = 1) => Shop(25, 25, seed);

    /// <summary>A random shop in which each job visits each machine once.</summary>
    public static string Shop(int jobs, int machines, int seed)
    {
        var random = new SeededRandom(seed);
        return JsonSerializer.Serialize(new
        {
            problem = "job-shop",
            name = $"shop-{jobs}x{machines}-{seed}",
            jobs = Enumerable.Range(0, jobs).Select(_ =>
            {
                var route = Enumerable.Range(0, machines).ToArray();
                random.Shuffle<int>(route);
                return new
                {
                    operations = route.Select(machine =>
                    new { machine = $"{machine}", duration = random.Between(1, 99) }).ToList()
                };
            }),
        });
    }

    /// <summary>Jobs of one unit each on one machine, so the makespan is their number.</summary>
    public static string UnitJobs(int count) =>
        $$"""{"problem": "compressible", "jobs": [{{string.Join(',', Enumerable.Repeat("""{"duration":1}""", count))}}]}""";
}
