using System.Diagnostics;
using Solvers.Testing;

namespace Solvers.FarmBenchmarks;

/// <summary>
/// Watches each service's memory under a steady mix: small runs of every family, long ones with cancels, and queries.
/// </summary>
internal static class Soak
{
    public static async Task RunAsync(Servers servers, int minutes)
    {
        await using var farm = await TestFarm.StartAsync(servers);
        var clock = Stopwatch.StartNew();
        var ended = 0;
        var load = Task.WhenAll(
            RepeatAsync(TimeSpan.FromMilliseconds(200), i => SolveAsync(2 * i)),
            RepeatAsync(TimeSpan.FromMilliseconds(200), i => SolveAsync(2 * i + 1)),
            RepeatAsync(TimeSpan.FromSeconds(1), _ =>
                Task.WhenAll(farm.Api.TextAsync("runs"), farm.Api.TextAsync("farm"), farm.Api.TextAsync("/metrics"))),
            RepeatAsync(TimeSpan.FromSeconds(15), async i =>
            {
                var id = await farm.Api.SubmitAsync(Samples.HardShop(i), "timeLimit=60");
                var events = farm.Api.TextAsync($"runs/{id}/events");
                await Task.Delay(TimeSpan.FromSeconds(2));
                await Task.WhenAll(farm.Api.CancelAsync(id), events);
            }));

        var table = new Table(["minute", "runs", .. farm.Processes.Select(process => $"{process.Name}, MB")]);
        for (var minute = 1; minute <= minutes && !load.IsFaulted; minute++)
        {
            await Task.Delay(TimeSpan.FromSeconds(Math.Max(0, 60 * minute - clock.Elapsed.TotalSeconds)));
            table.Row([minute, ended, .. farm.Processes.Select(process => (object)ResidentMegabytes(process.Process))]);
        }

        await load;

        async Task SolveAsync(int index)
        {
            var run =
                await farm.Api.SolveAsync(ConformanceCase.All[index * 37 % ConformanceCase.All.Count].Instance.GetRawText());
            if (run.StopReason != StopReason.Proved)
                throw new InvalidOperationException($"A small run was not proved: {run}");
            Interlocked.Increment(ref ended);
        }

        async Task RepeatAsync(TimeSpan period, Func<int, Task> step)
        {
            using var timer = new PeriodicTimer(period);
            for (var i = 0; clock.Elapsed.TotalMinutes < minutes && await timer.WaitForNextTickAsync(); i++)
                await step(i);
        }
    }

    private static long ResidentMegabytes(Process process)
    {
        process.Refresh();
        return process.WorkingSet64 >> 20;
    }
}
