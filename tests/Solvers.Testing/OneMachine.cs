using Solvers.Core;
using Solvers.Core.Toolkit;

namespace Solvers.Testing;

/// <summary>What the tests of the two one-machine families share.</summary>
public static class OneMachine
{
    /// <summary>Multiplies the number of random instances, for a longer campaign than the usual run.</summary>
    private static readonly int Effort = int.TryParse(Environment.GetEnvironmentVariable("SOLVERS_TEST_EFFORT"), out var effort)
        ? effort
        : 1;

    public static SolveOptions Options { get; } = new() { Threads = 1, WorkLimit = 20_000_000 };

    public static SolveResult Solve(Family family, Instance instance, SolveOptions? options = null) =>
        LocalSolver.Solve(family, instance, options ?? Options);

    /// <summary>Runs a property on seeded inputs, and names the seed that breaks it.</summary>
    public static void ForSeeds(int count, Action<SeededRandom> property)
    {
        for (var seed = 0; seed < count * Effort; seed++)
        {
            try
            {
                property(new SeededRandom(seed));
            }
            catch (Exception exception)
            {
                throw new InvalidOperationException($"Seed {seed} fails.", exception);
            }
        }
    }

    /// <summary>A source of amounts in one style: small whole numbers with ties and zeros, decimals, or a wide range.</summary>
    public static Func<double> Amounts(SeededRandom random) => random.Next(4) switch
    {
        0 => () => random.Next(4),
        1 => () => random.Between(1, 20),
        2 => () => random.Next(60) / 10.0,
        _ => () => (double)(random.Between(1, 9) * (decimal)Math.Pow(10, random.Between(-3, 3))),
    };

    public static IEnumerable<int[]> Permutations(int count) => count == 0
        ? [[]]
        : Permutations(count - 1).SelectMany(shorter =>
            Enumerable.Range(0, count).Select(int[] (at) => [.. shorter[..at], count - 1, .. shorter[at..]]));

    /// <summary>
    /// The least of a value that is linear in each job's resource, with the slopes found by trying each job alone.
    /// </summary>
    public static decimal Least(Func<decimal[], decimal> value, decimal[] caps, decimal budget)
    {
        var resource = new decimal[caps.Length];
        foreach (var (job, _) in Slopes(value, caps))
            budget -= resource[job] = Math.Min(budget, caps[job]);
        return value(resource);
    }

    /// <summary>The jobs that resource helps, with what a unit saves, best first.</summary>
    public static IEnumerable<(int Job, decimal Slope)> Slopes(Func<decimal[], decimal> value, decimal[] caps)
    {
        var plain = value(new decimal[caps.Length]);
        return caps.Select((_, job) => (Job: job, Slope: plain - value([.. caps.Select((_, other) => other == job ? 1m : 0)])))
            .Where(pair => pair.Slope > 0).OrderByDescending(pair => pair.Slope);
    }

    /// <summary>
    /// Demands that a result promises nothing false, and a proof if one is due. A null optimum means no schedule.
    /// </summary>
    public static void Demand(SolveResult result, double? optimum, bool proved = true)
    {
        var slack = 1e-6 * Math.Abs(optimum ?? 0) + 1e-8;
        var isHonest = optimum is not { } best ? result.Objective is null
            : result.Status != SolveStatus.Infeasible && !(result.LowerBound > best + slack) && !(result.Objective < best - slack)
                && (result.Status != SolveStatus.Optimal || result.Objective <= best + slack);
        if (!isHonest || (proved && result.Status is not (SolveStatus.Optimal or SolveStatus.Infeasible)))
            throw new InvalidOperationException(
                $"{result.Algorithm} says {result.Status}, {result.LowerBound} to {result.Objective}, "
                    + $"but the optimum is {optimum}.");
    }

    /// <summary>Demands that a curve is true at its points and, if it says it is exact, between and after them too.</summary>
    public static void Demand(TradeoffCurve curve, Func<double, double> optimum, SeededRandom random)
    {
        if (curve.Points[0].Budget != 0
            || curve.Points.Zip(curve.Points.Skip(1))
                .Any(pair => pair.First.Budget >= pair.Second.Budget || pair.First.Objective < pair.Second.Objective))
            throw new InvalidOperationException("The curve must start at 0, and fall as the budget rises.");
        for (var trial = 0; trial < 4; trial++)
        {
            var index = trial == 0 ? curve.Points.Count - 1 : random.Next(curve.Points.Count);
            var (budget, objective, bound) = curve.Points[index];
            var further = index == curve.Points.Count - 1
                ? 1e5
                : curve.Exact ? random.NextDouble() * (curve.Points[index + 1].Budget - budget) : 0;
            var (best, gain) = (optimum(budget + further), curve.GainAfter(index) * further);
            var slack = 2e-6 * Math.Abs(best) + 1e-8 + 1e-13 * Math.Abs(curve.Points[0].Objective);
            if (best > objective - gain + slack || best < (curve.Exact ? objective : bound) - gain - slack)
                throw new InvalidOperationException(
                    $"At {budget + further} the curve gives {bound - gain} to {objective - gain}, but the optimum is {best}.");
        }
    }

    /// <summary>Every algorithm that accepts an instance.</summary>
    public static IEnumerable<SolveOptions> Applicable(Family family, Instance instance) =>
        family.Algorithms.Select(algorithm => Options with { Algorithm = algorithm.Name }).Where(options =>
        {
            try
            {
                return family.Plan(instance, options).Algorithm.Name == options.Algorithm;
            }
            catch (InvalidInputException)
            {
                return false;
            }
        });

    /// <summary>The faults of an instance written in JSON.</summary>
    public static IReadOnlyList<Fault> Faults(Family family, string json)
    {
        try
        {
            family.Read(System.Text.Json.JsonElement.Parse(json));
            return [];
        }
        catch (InvalidInputException exception)
        {
            return exception.Faults;
        }
    }
}
