using Solvers.Core;
using Solvers.JobShop.Input;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Tests;

/// <summary>The answers by definition: every machine order is tried, and each is timed by plain bisection.</summary>
internal static class Exhaustive
{
    /// <summary>The optimum, or null if there is no schedule.</summary>
    public static double? Optimum(JobShopInstance instance)
    {
        var operations = Operation.AllOf(instance);
        var predecessors = Operation.Predecessors(operations);
        double? best = null;
        foreach (var order in Orders(new Problem(instance).Shop))
        {
            if (Fits(instance.Objective, operations, predecessors, order, best ?? double.PositiveInfinity))
                best = LeastLevel(instance, order);
        }

        return best;
    }

    public static double? LeastLevel(JobShopInstance instance, int[] order)
    {
        var operations = Operation.AllOf(instance);
        var predecessors = Operation.Predecessors(operations);
        var (low, high) = (-1e20, 1e20);
        if (!Fits(instance.Objective, operations, predecessors, order, high))
            return null;
        for (var step = 0; step < 120; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = Fits(instance.Objective, operations, predecessors, order, middle) ? (low, middle) : (middle, high);
        }

        return high;
    }

    /// <summary>
    /// One order for each way to sequence the machines: those in which no independent neighbours are out of numerical
    /// order.
    /// </summary>
    public static List<int[]> Orders(Shop shop)
    {
        var (orders, order) = (new List<int[]>(), new List<int>());
        Extend();
        return orders;

        void Extend()
        {
            if (order.Count == shop.Count)
                orders.Add([.. order]);
            foreach (var i in Enumerable.Range(0, shop.Count)
                .Where(i => !order.Contains(i) && shop.Predecessors[i].All(order.Contains)))
            {
                var independent = Enumerable.Reverse(order).TakeWhile(other =>
                    !shop.Predecessors[i].Contains(other)
                        && (shop.Machine[other] != shop.Machine[i] || shop.Machine[i] == Shop.NoMachine));
                if (independent.Any(other => other > i))
                    continue;
                order.Add(i);
                Extend();
                order.RemoveAt(order.Count - 1);
            }
        }
    }

    /// <summary>The earliest ends of an order, in ticks.</summary>
    public static long[] Ends(Shop shop, Windows windows, int[] order) => Reach(shop, windows.Heads, shop.Predecessors, order);

    /// <summary>For each operation, minus its latest start in an order.</summary>
    public static long[] Rests(Shop shop, Windows windows, int[] order) =>
        Reach(shop, windows.Tails, shop.Successors, [.. Enumerable.Reverse(order)]);

    public static long Lateness(Shop shop, Windows windows, int[] order) =>
        Ends(shop, windows, order).Zip(windows.Tails, (end, tail) => end + tail).Max();

    public static bool IsValid(Shop shop, int[] order) => order.Order().SequenceEqual(Enumerable.Range(0, shop.Count))
        && order.Index().All(pair => shop.Predecessors[pair.Item].All(before => Array.IndexOf(order, before) < pair.Index));

    public static void AssertProved(double? optimum, SolveResult result, int seed)
    {
        var slack = 2e-6 * Math.Max(1, Math.Abs(optimum ?? 0));
        var isRight = optimum is { } value
            ? result.Status == SolveStatus.Optimal && Math.Abs(result.Objective!.Value - value) <= slack
                && result.LowerBound <= value + slack / 10
            : result.Status == SolveStatus.Infeasible;
        Assert.True(
            isRight,
            $"Seed {seed}: {result.Status} at {result.Objective} over {result.LowerBound}, but the optimum is {optimum}.");
    }

    private static long[] Reach(Shop shop, long[] floors, int[][] before, int[] order)
    {
        var (reach, free) = (new long[shop.Count], new Dictionary<int, long>());
        foreach (var i in order)
        {
            reach[i] = before[i].Select(other => reach[other]).Append(floors[i])
                .Append(free.GetValueOrDefault(shop.Machine[i], long.MinValue)).Max() + shop.Duration[i];
            if (shop.Machine[i] != Shop.NoMachine)
                free[shop.Machine[i]] = reach[i];
        }

        return reach;
    }

    private static bool Fits(JobShopObjective objective, Operation[] operations, int[][] predecessors, int[] order, double level)
    {
        var (ends, free) = (new double[order.Length], new Dictionary<string, double>());
        foreach (var i in order)
        {
            var operation = operations[i];
            var spare = Math.Min(level, 1e20) - operation.BaseCost;
            var (from, until) = objective switch
            {
                JobShopObjective.Makespan => (0, level),
                JobShopObjective.MaxPenalty when spare >= 0 =>
                    (
                        operation.DueFrom - operation.EarlinessCost.Reach(spare),
                        operation.Due + operation.TardinessCost.Reach(spare)),
                JobShopObjective.MaxPenalty => (0, -1),
                JobShopObjective.MaxTardiness when level < 0 => (0, -1),
                _ => (0.0, operation.Due + level),
            };
            var start = Math.Max(operation.Release, operation.Duration > 0 ? free.GetValueOrDefault(operation.Machine) : 0);
            foreach (var before in predecessors[i])
                start = Math.Max(start, ends[before]);
            ends[i] = Math.Max(from, start + operation.Duration);
            if (ends[i] > Math.Min(until, operation.Deadline) + 1e-12 + 4e-15 * ends[i])
                return false;
            if (operation.Duration > 0)
                free[operation.Machine] = ends[i];
        }

        return true;
    }
}
