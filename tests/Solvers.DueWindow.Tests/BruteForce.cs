using Solvers.Core;

namespace Solvers.DueWindow.Tests;

/// <summary>
/// The optimum by the format's definition alone: every window on the grid, every split of the jobs over the machines, and
/// every order with any idle time. It assumes nothing about the shape of an optimum.
/// </summary>
internal static class BruteForce
{
    public static double Optimum(DueWindowInstance instance)
    {
        var window = instance.Window;
        double[] data = [.. instance.Jobs.SelectMany(job => instance.Machines.Select(machine => job.Duration / machine.Speed)),
            window.MinWidth, window.MaxWidth ?? 0, window.Start ?? 0];
        var grid = Enumerable.Range(1, 1000).First(n => data.All(value => Math.Abs(value * n - Math.Round(value * n)) < 1e-9));
        int Ticks(double time) => (int)Math.Round(time * grid);

        var work = Ticks(instance.Jobs.Sum(job => job.Duration) / instance.Machines.Max(machine => machine.Speed));
        var widest = Math.Max(Ticks(window.MinWidth), Math.Min(work, window.MaxWidth is { } most ? Ticks(most) : work));
        var best = double.PositiveInfinity;
        for (var start = Ticks(window.Start ?? 0); start <= (window.Start is { } given ? Ticks(given) : work); start++)
        {
            for (var end = start + Ticks(window.MinWidth); end <= start + widest; end++)
            {
                var (e, d) = ((double)start / grid, (double)end / grid);
                var cost = window.StartCost.At(e) + window.EndCost.At(d) + window.WidthCost.At(d - e);
                if (cost < best)
                    best = Math.Min(best, cost + Jobs(instance, grid, new TimeWindow(e, d), end + work));
            }
        }

        return best;
    }

    private static double Jobs(DueWindowInstance instance, int grid, TimeWindow window, int horizon)
    {
        var costs = instance.Jobs.Select(job => Enumerable.Range(0, horizon + 1).Select(tick =>
            (job.EarlinessCost ?? instance.EarlinessCost).At(window.Start - (double)tick / grid)
            + (job.TardinessCost ?? instance.TardinessCost).At((double)tick / grid - window.End)).ToArray()).ToArray();
        var alone = instance.Machines.Select(machine => machine.Speed).Distinct().ToDictionary(
            speed => speed, speed =>
                OneMachine([.. instance.Jobs.Select(job => (int)Math.Round(job.Duration / speed * grid))], costs));
        return instance.Machines.Select(machine => alone[machine.Speed]).Aggregate((others, own) =>
        {
            var both = (double[])others.Clone();
            for (var set = 0; set < both.Length; set++)
            {
                for (var part = set; part > 0; part = (part - 1) & set)
                    both[set] = Math.Min(both[set], others[set ^ part] + own[part]);
            }

            return both;
        })[^1];
    }

    /// <summary>For each set, the least cost of ending it by the horizon.</summary>
    private static double[] OneMachine(int[] ticks, double[][] costs)
    {
        var endedBy = new double[1 << ticks.Length][];
        endedBy[0] = new double[costs[0].Length];
        for (var set = 1; set < endedBy.Length; set++)
        {
            var row = endedBy[set] = new double[costs[0].Length];
            Array.Fill(row, double.PositiveInfinity);
            for (var job = 0; job < ticks.Length; job++)
            {
                for (var end = ticks[job]; end < row.Length && (set >> job & 1) != 0; end++)
                    row[end] = double.MinNative(
                        row[end], double.MinNative(row[end - 1], endedBy[set ^ (1 << job)][end - ticks[job]] + costs[job][end]));
            }
        }

        return Array.ConvertAll(endedBy, row => row[^1]);
    }
}
