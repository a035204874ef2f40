using System.Text.Json;
using Solvers.Core.Toolkit;

namespace Solvers.Benchmarks.DueWindow;

/// <summary>Large instances with curved costs, from a seed. They are JSON, so that any build of the tool can read them.</summary>
internal sealed class CurvedInstances(int seed)
{
    private readonly SeededRandom _random = new(seed);

    /// <summary>Each is named by its kind, its jobs and its machines.</summary>
    public string[] All() =>
    [
        Instance("powers-2000x1", 2000, 1, new { maxWidth = 2000, widthCost = 3 }, () => Job(Power(), Power())),
        Instance("piecewise-2000x3", 2000, 3, new { maxWidth = 700, widthCost = 3 }, () => Job(Piecewise(), Piecewise())),
        Instance("late-fees-1500x2", 1500, 2, new { maxWidth = 500, widthCost = 3 }, () => Job(LateFee(), LateFee())),
        Instance("fees-1000x40", 1000, 40, new { maxWidth = 30, widthCost = 500 }, () => Job(Fee(), Fee())),
        Instance("decimals-300x2", 300, 2, new { maxWidth = 150, widthCost = 3 }, () => Job(Any(), Any(), decimals: 3)),
        Instance("speeds-1000x4", 1000, Speeds(1, 2, 3, 5), new { maxWidth = 100, widthCost = 3 }, () => Job(Any(), Any())),
        Instance("given-start-3000x4", 3000, 4, new { start = 1500, maxWidth = 0 }, () => Job(Any(), Any())),
        Instance(
            "priced-window-2000x2",
            2000,
            2,
            new { startCost = new { rate = 0.1, power = 2 }, widthCost = new { @fixed = 1e5, rate = 2e4, power = 0.7 } },
            () => Job(Any(), Any())),
        Instance("wide-window-2000x2", 2000, 2, new { maxWidth = 8500, widthCost = 1 }, () => Job(Any(), Any())),
        Instance("any-20000x8", 20_000, 8, new { maxWidth = 2500, widthCost = 3 }, () => Job(Any(), Any())),
        Mixed(100, 1),
        Mixed(500, 1),
        Mixed(500, 5),
        Mixed(2000, 5),
    ];

    private static object[] Speeds(params int[] speeds) => [.. speeds.Select(speed => new { speed })];

    private static string Instance(string name, int jobs, object machines, object window, Func<object> job) =>
        JsonSerializer.Serialize(
            new { name, problem = "due-window", machines, window, jobs = Enumerable.Range(0, jobs).Select(_ => job()) });

    /// <summary>Linear, squared and fixed costs, a third of each on either side.</summary>
    private string Mixed(int jobs, int machines) =>
        Instance($"mixed-{jobs}x{machines}", jobs, machines, new { maxWidth = jobs, widthCost = 3 }, () => Job(Early(), Tardy()));

    private object Early() => _random.Next(3) switch
    {
        0 => _random.Between(1, 5),
        1 => new { rate = 0.05, power = 2 },
        _ => new { @fixed = _random.Between(5, 50) },
    };

    private object Tardy() => _random.Next(3) switch
    {
        0 => _random.Between(1, 9),
        1 => new { rate = 0.1, power = 2 },
        _ => new { @fixed = _random.Between(20, 200), rate = 1 },
    };

    private object Job(object earlinessCost, object tardinessCost, int decimals = 0) =>
        new { duration = Math.Round(1 + 19 * _random.NextDouble(), decimals), earlinessCost, tardinessCost };

    /// <summary>From a square root to a cube. The rates make them comparable at a distance of 1,000.</summary>
    private object Power()
    {
        var power = _random.Between(1, 6) / 2.0;
        return new { rate = _random.Between(1, 9) * Math.Pow(1000, 1 - power), power };
    }

    /// <summary>Three stretches of any slopes, level ones included, so that most are neither convex nor concave.</summary>
    private object Piecewise()
    {
        List<int[]> points = [[0, 0]];
        for (var stretch = 0; stretch < 3; stretch++)
        {
            var length = _random.Between(10, 600);
            points.Add([points[^1][0] + length, points[^1][1] + length * _random.Next(10)]);
        }

        return new { points = points.Skip(1) };
    }

    /// <summary>A fee that falls due after a time of grace.</summary>
    private object LateFee()
    {
        var grace = _random.Between(5, 3000);
        var fee = _random.Between(50, 5000);
        return new { points = new int[][] { [grace, 0], [grace + 1, fee], [grace + 1000, fee + _random.Next(300)] } };
    }

    private object Fee() => new { @fixed = _random.Between(10, 300), rate = _random.Next(4) / 20.0, power = 2 };

    private object Any() => _random.Next(4) switch { 0 => Power(), 1 => Piecewise(), 2 => Fee(), _ => _random.Between(1, 9) };
}
