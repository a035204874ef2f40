using Solvers.Core;
using Solvers.Core.Resources;

namespace Solvers.Compressible.MaxCost;

/// <summary>
/// 1 | prec, p = a − cu | fmax with a common c: Janiak's Procedure 3, in O(n²). A set that runs first can end at
/// P = Σa − c·min(budget, Σ caps), and filling front to back attains that for all prefixes at once. P grows with the set,
/// which is all that Lawler's rule needs: of the jobs that nothing waits for, put last the cheapest at P, and repeat.
/// Unlike the paper, it lets durations differ.
/// </summary>
internal static class LeastCostLast
{
    /// <summary>An optimal order and resource; null if the meter runs out.</summary>
    public static (int[] Order, double[] Resource)? Solve(
        LinearJobs jobs, double[] dues, Cost[] costs, double budget, Meter meter)
    {
        var waiting = jobs.Precedences is { } precedences
            ? Array.ConvertAll(precedences.After, after => after.Length)
            : new int[jobs.Count];
        List<int> free = [.. Enumerable.Range(0, jobs.Count).Where(job => waiting[job] == 0)];
        var (time, caps, compression) = (jobs.Longest.Sum(), jobs.Cap.Sum(), jobs.Compression.Max());
        var order = new int[jobs.Count];
        for (var position = order.Length - 1; position >= 0; position--)
        {
            var end = time - compression * Math.Min(budget, caps);
            var (cheapest, least) = (0, double.PositiveInfinity);
            for (var i = 0; i < free.Count && least > 0; i++)
            {
                if (costs[free[i]].At(end - dues[free[i]]) is var cost && cost < least)
                    (cheapest, least) = (i, cost);
            }

            if (meter.Tick(4L * free.Count))
                return null;
            var job = order[position] = free[cheapest];
            free.RemoveAt(cheapest);
            free.AddRange((jobs.Precedences?.Before[job] ?? []).Where(earlier => --waiting[earlier] == 0));
            (time, caps) = (time - jobs.Longest[job], caps - jobs.Cap[job]);
        }

        var resource = new double[jobs.Count];
        foreach (var job in order)
            budget -= resource[job] = Math.Min(budget, jobs.Cap[job]);
        return (order, resource);
    }
}
