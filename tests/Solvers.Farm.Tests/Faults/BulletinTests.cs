using System.Globalization;
using System.Text.RegularExpressions;
using Solvers.JobShop;
using Solvers.MockSolver;

namespace Solvers.Farm.Tests;

/// <summary>Who hears whom. The mock solver of each slice sends its worker's name, and notes the names that it hears.</summary>
public sealed class BulletinTests(SharedServers shared) : FarmInTrouble
{
    private static readonly MockWork Gossip = new() { Gossips = true };

    [Fact]
    public async Task Bulletins_CrossBetweenProcessesAndSlots_ButNotBetweenBuilds()
    {
        var farm = Own(await shared.StartFarmAsync(workers: 0, ("SOLVERS_QUEUES", "job-shop")));
        var twoSlots = farm.Add("Worker", MockWork.Hook, ("SOLVERS_SLOTS", "2"));
        var oneSlot = farm.Add("Worker", MockWork.Hook);
        var foreign = farm.Add("Worker", MockWork.Hook);
        foreign.Arguments = [Own(new ForeignWorker()).Program];
        await Task.WhenAll(farm.Workers.Select(worker => worker.StartAsync()));

        var id = await farm.Api.SubmitAsync(Gossip.On(Samples.TinyShop), "timeLimit=3600");

        string[] expected = ["worker-1 hears worker-1", "worker-1 hears worker-2", "worker-2 hears worker-1"];
        await AwaitNotesAsync(farm, id, [.. expected, .. farm.Workers.Select(worker => $"{worker.Name} knows of 4 parts")]);
        await Task.WhenAll(farm.Workers.Select(worker => AwaitCountAsync(worker, "foreign")));
        await Task.WhenAll(AwaitCountAsync(twoSlots, "sent"), AwaitCountAsync(oneSlot, "delivered"));
        await farm.Api.CancelAsync(id);
        var heard = (await farm.Api.AwaitEndAsync(id)).Result.Notes!.Where(note => note.Contains(" hears "));

        // A worker with one slot has nobody to hear but the others, whatever the broker sends back to it.
        Assert.Equal(expected, heard.Order());
    }

    [Fact]
    public async Task SlotsOfAnEmbeddedFarm_HearEachOther_UnlessTheRunMustRepeat()
    {
        var farm = Own(await TestFarm.StartEmbeddedAsync(
            MockWork.Hook, ("SOLVERS_SLOTS", "2"), ("SOLVERS_SLICE_SECONDS", "0.2")));

        var timed = await farm.Api.SubmitAsync((Gossip with { Parts = 2 }).On(Samples.TinyShop), "timeLimit=3600");
        await AwaitNotesAsync(farm, timed, ["embedded hears embedded"]);
        Assert.DoesNotContain("a slice hears itself", (await farm.Api.CancelAsync(timed)).Result.Notes!);

        var repeatable = await farm.Api.SubmitAsync((Gossip with { Seconds = 0.2 }).On(Samples.TinyShop), "workLimit=1000");
        await AwaitNotesAsync(farm, repeatable, ["embedded has no exchange"]);
    }

    [Fact]
    public async Task BrokerInTrouble_HoldsUpNoSolver_AndBulletinsCrossAgainAfterwards()
    {
        Assert.SkipUnless(Environment.GetEnvironmentVariable("LONG_TESTS") == "1", "Set LONG_TESTS=1.");
        var servers = await shared.GetAsync();
        var farm = Own(await shared.StartFarmAsync(workers: 0, ("SOLVERS_QUEUES", "job-shop"), ("SOLVERS_SLICE_SECONDS", "600")));
        var workers = await Task.WhenAll(farm.AddWorkerAsync(MockWork.Hook), farm.AddWorkerAsync(MockWork.Hook));
        var id = await farm.Api.SubmitAsync(Gossip.On(Samples.TinyShop), "timeLimit=3600");
        await ExpectMoreAsync("delivered");

        await ServerFault.MemoryAlarm(servers).DuringAsync(async () =>
        {
            await ExpectMoreAsync("dropped");
            await ExpectMoreAsync("sent");
        });
        await ExpectMoreAsync("delivered");
        await ServerFault.CloseBrokerConnectionsAsync(servers);
        await ExpectMoreAsync("delivered");

        // Once the run has ended, no worker is bound to it.
        await farm.Api.CancelAsync(id);
        await Eventually.GetAsync(
            () => servers.ControlBrokerAsync("list_bindings", "routing_key"), keys => !keys.Contains($"{id}"));

        // More than a worker keeps for sending, so these are not left over from before.
        Task ExpectMoreAsync(string fate) => Task.WhenAll(workers.Select(async worker =>
        {
            var before = await CountAsync(worker, fate);
            await Eventually.GetAsync(() => CountAsync(worker, fate), count => count > before + 100);
        }));
    }

    private static Task<RunView> AwaitNotesAsync(TestFarm farm, Guid id, string[] notes) =>
        Eventually.GetAsync(() => farm.Api.RunAsync(id), run => notes.All((run.Result.Notes ?? []).Contains));

    private static Task<long> AwaitCountAsync(FarmProcess worker, string fate) =>
        Eventually.GetAsync(() => CountAsync(worker, fate), count => count > 0);

    private static async Task<long> CountAsync(FarmProcess worker, string fate)
    {
        var line = Regex.Match(await worker.MetricsAsync(), $$"""solvers_bulletins_total{.*fate="{{fate}}".*} (\d+)""");
        return long.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture);
    }

    /// <summary>A copy of the worker that differs in nothing but the id that the compiler gave its job-shop library.</summary>
    private sealed class ForeignWorker : IAsyncDisposable
    {
        private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("solvers-foreign-");

        public ForeignWorker()
        {
            var worker = new FileInfo(BuiltProgram.Service("Worker"));
            foreach (var file in worker.Directory!.EnumerateFiles())
                file.CopyTo(Path.Combine(_folder.FullName, file.Name));
            Program = Path.Combine(_folder.FullName, worker.Name);

            var module = typeof(JobShopFamily).Module;
            var path = Path.Combine(_folder.FullName, module.Name);
            var library = File.ReadAllBytes(path);
            library[library.AsSpan().IndexOf(module.ModuleVersionId.ToByteArray())] ^= 1;
            File.WriteAllBytes(path, library);
        }

        public string Program { get; }

        public ValueTask DisposeAsync()
        {
            _folder.Delete(recursive: true);
            return ValueTask.CompletedTask;
        }
    }
}
