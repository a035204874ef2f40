using Solvers.Core.Toolkit;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.Dispatching;

/// <summary>
/// Where jobs pass the machines in much the same order, the late machines starve unless some jobs run ahead of the rest, and a
/// tabu search is slow to find that out. So jobs get a lead as in a flow shop, by Palmer's slope index ("Sequencing jobs through
/// a multi-stage process in the minimum total time", 1965): those with little early work and much late work go first.
/// </summary>
internal static class JobSlopes
{
    /// <summary>In a flow shop, the first job leads the last by so many times a machine's load.</summary>
    private const double LeadInLoads = 4;

    /// <summary>A job's early and late work are each blurred by this share, so that starts differ.</summary>
    private const double Blur = 0.3;

    /// <summary>The variance of a place that is anywhere in a route, on a scale of length 1.</summary>
    private const double EvenVariance = 1.0 / 12;

    /// <summary>
    /// Adds each job's lead to its tails. There is none where routes are random, or dates already order the jobs.
    /// </summary>
    public static void Lead(Shop shop, long[] tails, SeededRandom random)
    {
        var (jobs, places) = Routes(shop);
        var stages = Array.ConvertAll(shop.Lanes, lane => lane.Length == 0 ? 0 : lane.Average(i => places[i]));
        var alikeness = shop.Lanes.Select((lane, machine) => lane.Length * Math.Pow(stages[machine], 2) / EvenVariance - 1).Sum();
        var lastTails = tails.Where((_, i) => shop.Successors[i].Length == 0).ToList();
        var load = (double)shop.Duration.Sum() / Math.Max(1, shop.Lanes.Length);
        var lead = LeadInLoads * Math.Max(0, alikeness / shop.Count) * Math.Max(0, load - (lastTails.Max() - lastTails.Min()));

        var (early, late) = (new double[shop.Count], new double[shop.Count]);
        foreach (var (machine, lane) in shop.Lanes.Index())
        {
            foreach (var i in lane)
                (stages[machine] < 0 ? early : late)[jobs[i]] += Math.Abs(stages[machine]) * shop.Duration[i];
        }

        double Blurred(double work) => work * (1 + Blur * (random.NextDouble() - 0.5));
        var ranked = jobs.Distinct().OrderBy(job => Blurred(late[job]) - Blurred(early[job])).ToList();
        var leads = new long[shop.Count];
        foreach (var (rank, job) in ranked.Index())
            leads[job] = (long)(lead * rank / ranked.Count);
        for (var i = 0; i < tails.Length; i++)
            tails[i] += leads[jobs[i]];
    }

    /// <summary>For each operation, the first one of its route, and its place on that from −½ to ½.</summary>
    private static (int[] Jobs, double[] Places) Routes(Shop shop)
    {
        var (jobs, steps, lengths) = (new int[shop.Count], new int[shop.Count], new int[shop.Count]);
        foreach (var i in shop.TopologicalOrder)
        {
            (jobs[i], steps[i]) = shop.Predecessors[i] is [var before, ..] ? (jobs[before], steps[before] + 1) : (i, 0);
            lengths[jobs[i]] = Math.Max(lengths[jobs[i]], steps[i] + 1);
        }

        return (jobs, [.. steps.Select((step, i) => (step + 0.5) / lengths[jobs[i]] - 0.5)]);
    }
}
