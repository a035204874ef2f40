using System.Globalization;
using System.Text;
using Microsoft.EntityFrameworkCore;
using RabbitMQ.Client;
using Solvers.Catalog;
using Solvers.Core.Toolkit;
using Solvers.Testing;

namespace Solvers.Farm.Tests;

/// <summary>
/// Submits runs while every process and both servers are killed in a seeded order, and messages are doubled and reordered.
/// With LONG_TESTS=1 the servers are a cluster and a primary with its standby, and they also misbehave as in
/// <see cref="ServerFault"/>. CHAOS_RUNS, CHAOS_ROUNDS, CHAOS_REPLICAS and CHAOS_SEED make it longer or different.
/// </summary>
public sealed class ChaosTests(SharedServers shared, ITestOutputHelper output) : FarmInTrouble
{
    private const int LostAfterSeconds = 8;

    /// <summary>Short, but long enough for a slice to be asked to split.</summary>
    private const string SliceSeconds = "0.45";

    private static readonly int Runs = Setting("CHAOS_RUNS", 150);
    private static readonly int Rounds = Setting("CHAOS_ROUNDS", 1);
    private static readonly int Replicas = Setting("CHAOS_REPLICAS", 2);
    private static readonly int Seed = Setting("CHAOS_SEED", 1);
    private static readonly bool IsLong = Setting("LONG_TESTS", 0) == 1;

    [Fact]
    public async Task EveryAcceptedRun_EndsExactlyOnce_WithTheRightAnswer()
    {
        var random = new SeededRandom(Seed);
        var runsPerProof = Math.Max(50, Runs / 20);
        var servers = IsLong ? Own(await ReplicatedServers.StartAsync(brokers: 3)) : await shared.GetAsync();
        var farm = Own(await TestFarm.StartAsync(
            servers, 2, Replicas,
            ("SOLVERS_SLICE_SECONDS", SliceSeconds), ("SOLVERS_LOST_AFTER_SECONDS", $"{LostAfterSeconds}")));
        var traffic = Own(await Traffic.StartAsync(servers, farm));

        // The proofs are made while the queue of events settles.
        var making = Task.Run(() => Enumerable.Range(0, Runs).Select(i =>
            i % runsPerProof == 10 ? ProofInManyParts(i) : ConformanceCase.All[random.Next(ConformanceCase.All.Count)]).ToList());
        var events = await RecordEndsAsync(servers);
        var cases = await making;
        var faults = Enumerable.Range(0, Rounds).SelectMany(_ => FaultsOf(farm, servers, traffic, random)).ToList();
        var meddler = new Meddler(servers, Seed);
        using var stop = new CancellationTokenSource();
        var meddling = meddler.RunAsync(stop.Token);
        try
        {
            // Each fault strikes while its share of the runs is being submitted and solved.
            foreach (var (index, fault) in faults.Index())
            {
                var share = cases[(index * Runs / faults.Count)..((index + 1) * Runs / faults.Count)];
                var submitting = Task.WhenAll(share.Select(async (known, i) =>
                {
                    await Task.Delay(TimeSpan.FromSeconds(1.5 * i / share.Count));
                    await traffic.SubmitAsync(known, byQueue: i % 3 == 0);
                }));
                await Task.Delay(random.Between(500, 1200));
                await fault();
                await submitting;
                TestContext.Current.SendDiagnosticMessage($"Fault {index + 1} of {faults.Count} is over.");
            }

            var runs = await traffic.ExpectEachAnsweredOnceAsync();
            await stop.CancelAsync();
            await meddling;

            await ExpectOneEndEachAsync(farm, servers, events, runs);
            Assert.True(meddler.Meddled > Math.Min(Runs / 20, 100));
            await using var db = Database.Open(farm);
            var slices = (await db.Runs.Select(run => run.History).ToListAsync()).SelectMany(history => history.Slices).ToList();
            output.WriteLine($"{Runs} runs, {faults.Count} faults, {meddler.Meddled} messages doubled and delayed, "
                + $"{slices.Count} slices of which {slices.Count(slice => slice.Opened > 1)} split "
                + $"and {slices.Count(slice => slice.Stage == SliceStage.Crashed)} were lost.");
        }
        finally
        {
            await stop.CancelAsync();
        }
    }

    private static int Setting(string name, int fallback) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : fallback;

    /// <summary>
    /// A shop whose proof takes many short slices. Its optimum comes from one undisturbed solve in this process.
    /// </summary>
    private static ConformanceCase ProofInManyParts(int seed)
    {
        var shop = Samples.Shop(12, 12, seed);
        var result = Solver.Solve(
            InstanceJson.Parse(Encoding.UTF8.GetBytes(shop)), new SolveOptions { TimeLimit = 120, Threads = 1 });
        Assert.Equal(SolveStatus.Optimal, result.Status);
        return new ConformanceCase("many parts", result.Objective, System.Text.Json.JsonDocument.Parse(shop).RootElement);
    }

    private static Func<Task>[] FaultsOf(TestFarm farm, Servers servers, Traffic traffic, SeededRandom random)
    {
        Server[] victims = IsLong ? [Server.Postgres, .. Enumerable.Repeat(Server.RabbitMq, 3)] : Enum.GetValues<Server>();
        Func<Task>[] faults =
        [
            .. farm.Processes.Select(process => (Func<Task>)(() => RestartAsync(process))),
            .. victims.Select(server => (Func<Task>)(() => RestartAsync(farm, servers, server))),
            .. (IsLong ? MisbehavioursOf(farm, servers, traffic, random) : []).Select(fault =>
                (Func<Task>)(() => fault.DuringAsync(() => Task.Delay(TimeSpan.FromSeconds(LostAfterSeconds + 2))))),
        ];
        random.Shuffle<Func<Task>>(faults);
        return faults;
    }

    private static ServerFault[] MisbehavioursOf(TestFarm farm, Servers servers, Traffic traffic, SeededRandom random) =>
    [
        ServerFault.ReadOnly(servers, farm),
        ServerFault.OutOfConnections(servers, farm),
        ServerFault.DatabaseLoginRefused(servers, farm),
        ServerFault.MemoryAlarm(servers),
        ServerFault.BrokerLoginRefused(servers),
        ServerFault.Policy(servers, traffic.ReplyQueue, """{"max-length": 1, "overflow": "reject-publish"}"""),
        ServerFault.Frozen(farm.Workers[random.Next(farm.Workers.Count)]),
        ServerFault.Frozen(farm.Results[random.Next(farm.Results.Count)]),
    ];

    private static async Task RestartAsync(FarmProcess process)
    {
        await process.KillAsync();
        await process.StartAsync();
    }

    /// <summary>A primary that has a standby stays dead, and the standby takes over.</summary>
    private static async Task RestartAsync(TestFarm farm, Servers servers, Server server)
    {
        await servers.KillAsync(server);
        if (server == Server.Postgres && servers is ReplicatedServers replicated)
            await replicated.PromoteAsync();
        await servers.StartAsync(server);
        await Task.WhenAll(farm.Processes.Select(process => process.StartAsync()));
    }

    /// <summary>Binds a queue that outlives the broker to every event of a run's end, and returns its name.</summary>
    private static async Task<string> RecordEndsAsync(Servers servers)
    {
        await using var client = await AmqpClient.ConnectAsync(servers);
        var queue = $"ends-{Guid.NewGuid():N}";
        await client.DeclareAsync(queue);
        await client.Channel.QueueBindAsync(queue, BrokerNames.Events, "run.ended.*");

        // A queue that is declared just before the broker is killed can come back broken.
        await Task.Delay(TimeSpan.FromSeconds(5));
        return queue;
    }

    /// <summary>An event may be delivered twice, but a run that ended twice would have two different ones.</summary>
    private static async Task ExpectOneEndEachAsync(TestFarm farm, Servers servers, string events, List<RunView> runs)
    {
        await using var db = Database.Open(farm);
        await Eventually.GetAsync(() => db.Outbox.CountAsync(), unsent => unsent == 0);
        Assert.Equal(
            (Runs, Runs, 0), (runs.DistinctBy(run => run.Id).Count(), await db.Runs.CountAsync(), await db.Parts.CountAsync()));

        await using var client = await AmqpClient.ConnectAsync(servers);
        var distinct = new HashSet<string>();
        while (await client.Channel.BasicGetAsync(events, autoAck: true) is { } message)
            distinct.Add(Encoding.UTF8.GetString(message.Body.Span));
        await client.Channel.QueueDeleteAsync(events);
        var ends = distinct.Select(json => FarmJson.Unpack<RunView>(Encoding.UTF8.GetBytes(json)));
        Assert.Equal(
            runs.Select(run => (run.Id, run.Result.Objective)).Order(),
            ends.Select(end => (end.Id, end.Result.Objective)).Order());
    }
}
