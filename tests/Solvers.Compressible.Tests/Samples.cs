using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.Testing;

namespace Solvers.Compressible.Tests;

internal static class Samples
{
    public static CompressibleInstance Of(SeededRandom random, int count, CompressibleObjective? wanted = null)
    {
        var objective = wanted ?? (CompressibleObjective)random.Next(4);
        var amount = OneMachine.Amounts(random);
        var (isUniform, hasLinks, hasReleases) =
            (random.Next(3) == 0, random.Next(2) == 0, objective == CompressibleObjective.Makespan && random.Next(3) > 0);
        int[] ranks = [.. Enumerable.Range(0, count)];
        random.Shuffle<int>(ranks);
        var jobs = Enumerable.Range(0, count).Select(index =>
        {
            var (duration, compression) = (amount(), isUniform ? 2 : random.Next(5) / 2.0);
            return new CompressibleJob
            {
                Duration = duration,
                Compression = compression,
                MaxResource = Math.Min(isUniform ? 0.5 : amount(), compression == 0
                    ? 9
                    : (double)Math.Round((decimal)duration / (decimal)compression, 4, MidpointRounding.ToZero)),
                Release = hasReleases ? amount() * random.Next(count) : null,
                Due = amount() * random.Between(-1, count),
                Weight = isUniform ? 1 : amount(),
                TardinessCost = RandomCost(random),
                After = [.. Enumerable.Range(0, count).Where(other =>
                    hasLinks && ranks[other] < ranks[index] && random.Next(count) == 0).Select(other => $"{other + 1}")],
            };
        }).ToArray();
        var budget = Math.Round(random.NextDouble() * jobs.Sum(job => job.MaxResource), random.Next(3));
        return new CompressibleInstance
        {
            Objective = objective,
            Budget = random.Next(8) switch { 0 => null, 1 => 0, _ => budget },
            Jobs = jobs,
        };
    }

    private static Cost? RandomCost(SeededRandom random) => random.Next(6) switch
    {
        0 => null,
        1 => Cost.Linear(random.Next(4)),
        2 => Cost.Flat(random.Between(1, 9)),
        3 => Cost.Formula(random.Next(3), 1.5, 2),
        4 => Cost.Formula(random.Between(1, 3), 2, 0.5),
        _ => Cost.Piecewise(new(1, 0), new(2, 4), new(5, 4), new(6, random.Between(4, 7))),
    };
}
