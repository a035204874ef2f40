namespace Solvers.Farm.Tests;

/// <summary>The broker's acknowledgement timeout, shortened from half an hour on a broker of this test's own.</summary>
public sealed class ConsumerTimeoutTests
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(3);

    [Fact]
    public async Task LongRun_RepeatsNoWork_AndEvenASliceThatIsTooLongIsNotLost()
    {
        SharedServers.SkipIfUnavailable();
        await using var servers = await Servers.StartAsync(Timeout);
        await using var farm = await TestFarm.StartAsync(servers, 1, 1, ("SOLVERS_SLICE_SECONDS", "0.5"));

        // A process that is still compiling its code may itself take longer than this timeout.
        await farm.Api.SolveAsync(Samples.HardShop(), "timeLimit=1.5");
        var run = await farm.Api.SolveAsync(Samples.HardShop(), $"timeLimit={3 * Timeout.TotalSeconds}");

        var history = await farm.Api.HistoryAsync(run.Id);
        Assert.Equal(StopReason.TimeLimit, run.StopReason);
        Assert.All(history.Slices, slice => Assert.Equal(SliceStage.Solved, slice.Stage));
        Assert.Single(history.Slices, slice => slice.Kind == Part.Whole.Kind);
        Assert.Equal(run.Result.Seconds, history.WorkerSeconds, 0.1);

        // Here the broker does take the delivery away, which must not cut the worker off from reporting.
        await farm.Workers[0].TerminateAsync();
        await farm.AddWorkerAsync(("SOLVERS_SLICE_SECONDS", "600"));
        var overlong = await farm.Api.SolveAsync(Samples.HardShop(), $"timeLimit={2.5 * Timeout.TotalSeconds}");
        Assert.Equal(StopReason.TimeLimit, overlong.StopReason);
        Assert.Contains((await farm.Api.HistoryAsync(overlong.Id)).Slices, slice => slice.Seconds > Timeout.TotalSeconds);
        Assert.DoesNotContain("Heartbeat missing", farm.Log, StringComparison.Ordinal);
    }
}
