using System.Net;
using Solvers.Testing;

namespace Solvers.Farm.Tests;

/// <summary>What was accepted survives the death of everything.</summary>
public sealed class RestartTests(SharedServers servers)
{
    [Fact]
    public async Task EmbeddedFarm_KeepsEndedRuns_AndResumesTheOthers()
    {
        await using var farm = await TestFarm.StartEmbeddedAsync(("SOLVERS_THREADS", "1"));
        var process = farm.Processes[0];
        var ended = await farm.Api.SolveAsync(Samples.TinyShop);
        var going = await farm.Api.AwaitScheduleAsync(await farm.Api.SubmitAsync(Samples.HardShop(), "timeLimit=3600"));
        var rival = await Command.SolversAsync(
            "serve", "--data", Path.GetDirectoryName(farm.Database)!, "--urls", "http://127.0.0.1:0");
        Assert.Equal(2, rival.ExitCode);

        await process.KillAsync();
        var killedAt = DateTimeOffset.UtcNow;
        await process.StartAsync();

        Assert.Equivalent(ended, await farm.Api.RunAsync(ended.Id));
        var resumed = await Eventually.GetAsync(
            () => farm.Api.HistoryAsync(going.Id), history => history.Slices[^1].StartedAt > killedAt);

        // An orderly stop, unlike the kill, costs no slice.
        Assert.Equal(0, await process.TerminateAsync());
        await process.StartAsync();
        var cancelled = await farm.Api.CancelAsync(going.Id);
        Assert.True(cancelled.Result.Objective <= going.Result.Objective);
        Assert.All((await farm.Api.HistoryAsync(going.Id)).Slices.Skip(resumed.SliceCount), slice =>
            Assert.NotEqual(SliceStage.Crashed, slice.Stage));
    }

    [Fact]
    public async Task SeparateProcesses_AcceptWithoutTheBroker_RefuseWithoutTheDatabase_AndLoseNothing()
    {
        var infrastructure = await servers.GetAsync();
        await using var farm = await servers.StartFarmAsync();
        var ended = await farm.Api.SolveAsync(Samples.TinyShop);

        // A quorum queue that is declared just before the broker is killed can come back broken.
        await Task.Delay(TimeSpan.FromSeconds(5));
        await infrastructure.KillAsync(Server.RabbitMq);
        var accepted = await farm.Api.SubmitAsync(Samples.TinyShop);
        await Eventually.GetAsync(farm.Submissions[0].ReadinessAsync, readiness => readiness == "Degraded");
        await infrastructure.KillAsync(Server.Postgres);
        await Eventually.GetAsync(farm.Submissions[0].ReadinessAsync, readiness => readiness == "Unhealthy");
        await Expect.ProblemAsync(HttpStatusCode.ServiceUnavailable, farm.Api.PostAsync("runs", Samples.TinyShop));
        Assert.Equal("Healthy", await farm.Api.TextAsync("/health/live"));
        await Task.WhenAll(farm.Processes.Select(process => process.KillAsync()));

        await Task.WhenAll([servers.GetAsync(), .. farm.Processes.Select(process => process.StartAsync())]);

        Assert.Equivalent(ended, await farm.Api.RunAsync(ended.Id));
        Assert.Equal(Samples.TinyShopOptimum, (await farm.Api.AwaitEndAsync(accepted)).Result.Objective);
    }

    [Fact]
    public async Task LocalFarm_StartsWhatIsMissing_AndStopsItAll()
    {
        Assert.SkipUnless(
            Servers.AreRequired && BuiltProgram.Configuration == "release",
            "Runs under tests/run, which installs the servers and builds in Release.");
        var folder = Directory.CreateTempSubdirectory("solvers local farm ").FullName;
        async Task<string> RunAsync(params string[] arguments) =>
            (await Command.RunAsync(Repository.PathOf("infra/local-farm"), arguments, new Dictionary<string, string?>
            {
                ["NO_BUILD"] = "1",
            })).DemandSuccess().Output;
        int IdOf(string name) =>
            int.Parse(File.ReadAllText(Path.Combine(folder, $"{name}.pid")), System.Globalization.CultureInfo.InvariantCulture);
        try
        {
            var address = (await RunAsync("up", folder, "1")).Trim().Split('\n')[^1];
            using var api = new FarmApi(new Uri(address));
            var (submission, worker) = (IdOf("submission"), IdOf("worker-1"));
            await Command.SignalAsync("KILL", worker);
            var id = await api.SubmitAsync(Samples.TinyShop);

            Assert.EndsWith(address, (await RunAsync("up", folder, "1")).Trim(), StringComparison.Ordinal);

            Assert.Equal(Samples.TinyShopOptimum, (await api.AwaitEndAsync(id)).Result.Objective);
            Assert.Equal((true, false), (IdOf("submission") == submission, IdOf("worker-1") == worker));
            await RunAsync("down", folder);
            Assert.Empty(Directory.GetFiles(folder, "*.pid"));
            await Assert.ThrowsAsync<HttpRequestException>(() => api.RunAsync(id));
        }
        finally
        {
            await RunAsync("down", folder);
            Directory.Delete(folder, recursive: true);
        }
    }
}
