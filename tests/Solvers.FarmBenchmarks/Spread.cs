using System.Diagnostics;
using Solvers.MockSolver;

namespace Solvers.FarmBenchmarks;

/// <summary>
/// What one run costs the farm: how soon it holds every slot, and how many handovers it sustains. The workers are real, but their
/// solver only sleeps. TESTED_CHECKOUT measures another build in the same way.
/// </summary>
internal static class Spread
{
    private const int Slots = 64;
    private const int Workers = 4;
    private const int MeasuredSeconds = 8;
    private const int SmallBytes = 1000;
    private const int UsualBytes = 30_000;
    private const int LargeBytes = 1_000_000;

    /// <summary>So short that 64 slots ask for more handovers than the farm can make.</summary>
    private const double BriefSlice = 0.03;

    /// <summary>Long enough for one report of progress.</summary>
    private const double ReportingSlice = 0.25;

    private static readonly string Shop = Samples.Shop(20, 20, seed: 1);

    public static async Task RunAsync(Servers servers, int warmUp)
    {
        await using var farm = await TestFarm.StartAsync(servers, 1, 1, ("Logging__LogLevel__Solvers", "Warning"));
        var api = farm.Api;

        // Every claim reads the run's best schedule, so the runs start from one that a real solver has found.
        var start = (await api.SolveAsync(Shop, "workLimit=1")).Id;
        await farm.RemoveAsync(farm.Workers[0]);
        await Task.WhenAll(Enumerable.Range(0, Workers).Select(_ =>
            farm.AddWorkerAsync(MockWork.Hook, ("SOLVERS_QUEUES", "job-shop"), ("SOLVERS_SLOTS", $"{Slots / Workers}"))));
        var crowd = new MockWork { Parts = Slots, Bytes = UsualBytes, Seconds = BriefSlice };
        await DuringAsync(crowd, id => HandoversPerSecondAsync(api, id, warmUp));

        var table = new Table($"one run on {Workers} workers with {Slots} slots in all, and a solver that sleeps", "measured");
        table.Row($"seconds until it holds {Slots} slots", await DuringAsync(new() { Bytes = UsualBytes }, SecondsToSpreadAsync));
        var (results, workers) = (CpuOf(farm.Results), CpuOf(farm.Workers));
        var slices = 0;
        table.Row($"handovers a second, of {Slots} parts", await DuringAsync(crowd, async id =>
        {
            var rate = await HandoversPerSecondAsync(api, id, MeasuredSeconds);
            slices = (await api.HistoryAsync(id)).SliceCount;
            return rate;
        }));
        table.Row("ms of CPU for each, in Results", Math.Round((CpuOf(farm.Results) - results) / slices, 1));
        table.Row("and in the workers", Math.Round((CpuOf(farm.Workers) - workers) / slices, 1));
        table.Row(
            $"the same with a report of progress in each slice; at most {Slots / ReportingSlice}",
            await DuringAsync(
                crowd with { Seconds = ReportingSlice, Improves = true },
                id => HandoversPerSecondAsync(api, id, MeasuredSeconds)));
        foreach (var bytes in new[] { SmallBytes, LargeBytes })
        {
            var lone = crowd with { Parts = 1, Bytes = bytes };
            table.Row($"ms for the handover of a lone part of {bytes / 1000} KB", await DuringAsync(lone, LoneHandoverAsync));
        }

        async Task<double> SecondsToSpreadAsync(Guid id)
        {
            var clock = Stopwatch.StartNew();
            await Eventually.GetAsync(
                () => api.GetAsync<FarmView>("farm"), view => view.Queues.Sum(queue => queue.Running) == Slots);
            return Math.Round(clock.Elapsed.TotalSeconds, 2);
        }

        async Task<double> LoneHandoverAsync(Guid id)
        {
            await Task.Delay(TimeSpan.FromSeconds(MeasuredSeconds / 2));
            return Math.Round(1000 * Scaling.Handover([await api.HistoryAsync(id)]), 1);
        }

        async Task<double> DuringAsync(MockWork work, Func<Guid, Task<double>> measure)
        {
            var id = await api.SubmitAsync(work.On(Shop), $"timeLimit=3600&startFrom={start}");
            var figure = await measure(id);
            await api.CancelAsync(id);
            if (await api.AwaitEndAsync(id) is { State: not RunState.Cancelled } failed)
                throw new InvalidOperationException($"The run ended by itself: {failed.Error}\n{farm.Complaints}");
            await Eventually.GetAsync(() => BacklogAsync(servers), messages => messages == 0);
            return figure;
        }
    }

    private static async Task<double> HandoversPerSecondAsync(FarmApi api, Guid id, int seconds)
    {
        var before = await Eventually.GetAsync(() => api.HistoryAsync(id), history => history.SliceCount > Slots);
        var clock = Stopwatch.StartNew();
        await Task.Delay(TimeSpan.FromSeconds(seconds));
        return Math.Round(((await api.HistoryAsync(id)).SliceCount - before.SliceCount) / clock.Elapsed.TotalSeconds);
    }

    private static double CpuOf(IEnumerable<FarmProcess> processes) =>
        processes.Sum(process => process.Process.TotalProcessorTime.TotalMilliseconds);

    /// <summary>Reports that are left over from one measurement would slow the next.</summary>
    private static async Task<uint> BacklogAsync(Servers servers)
    {
        await using var client = await AmqpClient.ConnectAsync(servers);
        return await client.Channel.MessageCountAsync(BrokerNames.Reports);
    }
}
