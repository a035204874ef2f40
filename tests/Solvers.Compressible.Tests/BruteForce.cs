using Solvers.Testing;

namespace Solvers.Compressible.Tests;

/// <summary>Tries every order that respects the precedences. Jobs must have their default ids.</summary>
internal static class BruteForce
{
    public static double Optimum(CompressibleInstance instance)
    {
        var predecessors = instance.Predecessors(instance.JobIds());
        var orders = OneMachine.Permutations(instance.Jobs.Count)
            .Where(order =>
                order.Index().All(at => predecessors[at.Item].All(earlier => Array.IndexOf(order, earlier) < at.Index))).ToList();
        if (instance.Objective == CompressibleObjective.TotalCompletion)
        {
            decimal[] caps = [.. instance.Jobs.Select(job => (decimal)job.MaxResource)];
            return (double)orders.Min(order => OneMachine.Least(
                resource => WeightedEnds(instance, order, resource), caps, (decimal?)instance.Budget ?? caps.Sum()));
        }

        var (low, high) = (instance.Objective == CompressibleObjective.MaxLateness ? -1e6 : 0, 1e12);
        if (orders.Any(order => Reaches(instance, order, low)))
            return low;
        for (var step = 0; step < 80; step++)
        {
            var level = (low + high) / 2;
            var reaching = orders.FindAll(order => Reaches(instance, order, level));
            (low, high, orders) = reaching.Count > 0 ? (low, level, reaching) : (level, high, orders);
        }

        return high;
    }

    private static decimal WeightedEnds(CompressibleInstance instance, int[] order, decimal[] resource)
    {
        var (time, total) = (0m, 0m);
        foreach (var index in order)
        {
            time += (decimal)instance.Jobs[index].Duration - (decimal)instance.Jobs[index].Compression * resource[index];
            total += (decimal)instance.Jobs[index].Weight * time;
        }

        return total;
    }

    /// <summary>
    /// Meets each deadline in turn, by compressing the best of the jobs so far. Releases are deadlines seen from the end.
    /// </summary>
    private static bool Reaches(CompressibleInstance instance, int[] order, double level)
    {
        var isMakespan = instance.Objective == CompressibleObjective.Makespan;
        CompressibleJob[] jobs = [.. (isMakespan ? Enumerable.Reverse(order) : order).Select(index => instance.Jobs[index])];
        var room = Array.ConvertAll(jobs, job => job.Compression * job.MaxResource);
        var (time, used) = (0.0, 0.0);
        for (var position = 0; position < jobs.Length; position++)
        {
            var job = jobs[position];
            var deadline = 1e-10 + (isMakespan ? level - (job.Release ?? 0)
                : (job.Due ?? 0)
                    + (instance.Objective == CompressibleObjective.MaxCost ? instance.CostOf(job).Reach(level) : level));
            for (time += job.Duration; time > deadline + 1e-11;)
            {
                var best = Enumerable.Range(0, position + 1).Where(earlier => room[earlier] > 0)
                    .DefaultIfEmpty(-1).MaxBy(earlier => earlier < 0 ? 0 : jobs[earlier].Compression);
                if (best < 0)
                    return false;
                var saved = Math.Min(room[best], time - deadline);
                (room[best], time, used) = (room[best] - saved, time - saved, used + saved / jobs[best].Compression);
            }
        }

        return used <= (instance.Budget ?? double.PositiveInfinity);
    }
}
