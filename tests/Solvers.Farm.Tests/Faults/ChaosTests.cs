using System.Globalization;
using System.Net;
using System.Text;
using Microsoft.EntityFrameworkCore;
using RabbitMQ.Client;
using Solvers.Catalog;
using Solvers.Core.Toolkit;
using Solvers.Testing;

namespace Solvers.Farm.Tests;

/// <summary>
/// Submits runs while every process and both servers are killed in a seeded order, and messages are doubled and reordered.
/// CHAOS_RUNS, CHAOS_ROUNDS, CHAOS_REPLICAS and CHAOS_SEED make it longer or different: see docs/architecture.md.
/// </summary>
public sealed class ChaosTests(SharedServers shared, ITestOutputHelper output)
{
    private static readonly int Runs = Setting("CHAOS_RUNS", 150);
    private static readonly int Rounds = Setting("CHAOS_ROUNDS", 1);
    private static readonly int Replicas = Setting("CHAOS_REPLICAS", 2);
    private static readonly int Seed = Setting("CHAOS_SEED", 1);

    [Fact]
    public async Task EveryAcceptedRun_EndsExactlyOnce_WithTheRightAnswer()
    {
        var random = new SeededRandom(Seed);
        var cases = Enumerable.Range(0, Runs).Select(i =>
            i % 50 == 10 ? ProofInManyParts(i) : ConformanceCase.All[random.Next(ConformanceCase.All.Count)]).ToList();
        var servers = await shared.GetAsync();
        await using var farm = await TestFarm.StartAsync(
            servers, 2, Replicas, ("SOLVERS_SLICE_SECONDS", "0.1"), ("SOLVERS_LOST_AFTER_SECONDS", "8"));
        var events = await RecordEndsAsync(servers);
        var faults = Enumerable.Range(0, Rounds).SelectMany(_ => Shuffled(FaultsOf(farm, servers), random)).ToList();
        var meddler = new Meddler(servers, Seed);
        using var stop = new CancellationTokenSource();
        var meddling = meddler.RunAsync(stop.Token);
        var fronts = farm.Results.Select(results => new FarmApi(results.Address)).ToList();
        try
        {
            // Each fault strikes while its share of the runs is being submitted and solved.
            List<Task<Guid>> submissions = [];
            foreach (var (index, fault) in faults.Index())
            {
                var share = cases.Index().Skip(submissions.Count)
                    .Take((index + 1) * Runs / faults.Count - submissions.Count).ToList();
                submissions.AddRange(share.Select((item, i) =>
                    SubmitAsync(fronts, item.Index, item.Item, TimeSpan.FromSeconds(1.5 * i / share.Count))));
                await Task.Delay(random.Between(500, 1200));
                await fault();
            }

            var ids = await Task.WhenAll(submissions);
            var runs = new List<RunView>();
            foreach (var id in ids)
                runs.Add(await farm.Api.AwaitEndAsync(id));
            await stop.CancelAsync();
            await meddling;

            Assert.All(cases.Zip(runs), pair => Expect.Proof(pair.First, pair.Second));
            await ExpectOneEndEachAsync(farm, servers, events, runs);
            Assert.True(meddler.Meddled > Runs / 20);
            var slices = (await Task.WhenAll(ids.Select(farm.Api.HistoryAsync))).SelectMany(history => history.Slices).ToList();
            output.WriteLine($"{Runs} runs, {faults.Count} kills, {meddler.Meddled} messages doubled and delayed, "
                + $"{slices.Count} slices of which {slices.Count(slice => slice.Stage == SliceStage.Crashed)} were lost.");
        }
        catch
        {
            output.WriteLine(
                string.Join('\n', farm.Log.Split('\n').Where(line => !line.Contains("\"Information\"", StringComparison.Ordinal))
                    .Select(line => line[..Math.Min(line.Length, 400)])));
            throw;
        }
        finally
        {
            await stop.CancelAsync();
            fronts.ForEach(front => front.Dispose());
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

    private static Func<Task>[] Shuffled(Func<Task>[] faults, SeededRandom random)
    {
        random.Shuffle<Func<Task>>(faults);
        return faults;
    }

    private static Func<Task>[] FaultsOf(TestFarm farm, Servers servers) =>
    [
        .. farm.Processes.Select(process => (Func<Task>)(async () =>
        {
            await process.KillAsync();
            await process.StartAsync();
        })),
        .. Enum.GetValues<Server>().Select(server => (Func<Task>)(async () =>
        {
            await servers.KillAsync(server);
            await servers.StartAsync(server);
            await Task.WhenAll(farm.Processes.Select(process => process.StartAsync()));
        })),
    ];

    /// <summary>Tries the replicas in turn until one accepts, as a careful client would.</summary>
    private static async Task<Guid> SubmitAsync(List<FarmApi> fronts, int index, ConformanceCase known, TimeSpan delay)
    {
        await Task.Delay(delay);
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                var front = fronts[(index + attempt) % fronts.Count];
                return (await front.PostAsync<Acceptance>(
                    "runs?timeLimit=600", known.Instance.GetRawText(), ("Idempotency-Key", $"{index}"))).Id;
            }
            catch (HttpRequestException exception) when (attempt < 400
                && exception.StatusCode is null or HttpStatusCode.ServiceUnavailable)
            {
                await Task.Delay(300);
            }
        }
    }

    /// <summary>Binds a queue that outlives the broker to every event of a run's end, and returns its name.</summary>
    private static async Task<string> RecordEndsAsync(Servers servers)
    {
        await using var client = await AmqpClient.ConnectAsync(servers);
        var queue = (await client.Channel.QueueDeclareAsync(
            $"ends-{Guid.NewGuid():N}", durable: true, exclusive: false, autoDelete: false)).QueueName;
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
