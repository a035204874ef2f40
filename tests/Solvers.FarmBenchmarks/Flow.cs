using System.Collections.Concurrent;
using System.Diagnostics;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace Solvers.FarmBenchmarks;

public sealed record Hop(Guid Id);

/// <summary>Small runs from submission to their ended event, against messages that do nothing but pass two queues.</summary>
internal static class Flow
{
    private const int InFlight = 64;

    public static async Task RunAsync(Servers servers, int warmUp)
    {
        var bare = await BareHopsAsync(servers);
        await using var farm = await TestFarm.StartAsync(
            servers, 1, 1, ("SOLVERS_SLOTS", $"{InFlight}"), ("Logging__LogLevel__Solvers", "Warning"));
        await using var client = await AmqpClient.ConnectAsync(servers);
        var (_, ends) = await client.ListenAsync("run.ended.*");
        var arrivals = new Arrivals();
        _ = Task.Run(async () =>
        {
            await foreach (var message in ends.ReadAllAsync())
                arrivals.Of(Guid.Parse(message.RoutingKey["run.ended.".Length..])).TrySetResult();
        });

        var runs = await RateAsync(warmUp, async () => await arrivals.AwaitAsync(await farm.Api.SubmitAsync(Samples.TinyShop)));
        if ((await farm.Api.GetAsync<RunPage>("runs?status=unknown")).Runs.Count
            + (await farm.Api.GetAsync<RunPage>("runs?status=feasible")).Runs.Count > 0)
            throw new InvalidOperationException("Some runs ended without a proof.");

        var table = new Table($"{InFlight} in flight", "a second", "share of bare");
        table.Row("bare two-hop messages", Math.Round(bare), 1.0);
        table.Row("small runs", Math.Round(runs), runs / bare);
    }

    /// <summary>Persistent and confirmed, through MassTransit and two quorum queues, with no database and no HTTP.</summary>
    private static async Task<double> BareHopsAsync(Servers servers)
    {
        var arrivals = new Arrivals();
        var (first, second) = (new Uri("exchange:hop-1"), new Uri("exchange:hop-2"));
        Environment.SetEnvironmentVariable("MASSTRANSIT_USAGE_TELEMETRY", "false");
        var services = new ServiceCollection().AddMassTransit(registration =>
        {
            registration.DisableUsageTelemetry();
            registration.UsingRabbitMq((_, rabbit) =>
            {
                rabbit.Host(new Uri(servers.Broker));
                Receive(rabbit, "hop-1", async context => await (await context.GetSendEndpoint(second)).Send(context.Message));
                Receive(rabbit, "hop-2", context => Task.FromResult(arrivals.Of(context.Message.Id).TrySetResult()));
            });
        });
        await using var provider = services.BuildServiceProvider();
        var bus = provider.GetRequiredService<IBusControl>();
        await bus.StartAsync();
        var endpoint = await bus.GetSendEndpoint(first);
        var rate = await RateAsync(warmUp: 10, async () =>
        {
            var hop = new Hop(Guid.NewGuid());
            await endpoint.Send(hop);
            await arrivals.AwaitAsync(hop.Id);
        });
        await bus.StopAsync();
        return rate;

        static void Receive(IRabbitMqBusFactoryConfigurator rabbit, string queue, MessageHandler<Hop> handle) =>
            rabbit.ReceiveEndpoint(queue, endpoint =>
            {
                (endpoint.ConfigureConsumeTopology, endpoint.PrefetchCount) = (false, InFlight);
                endpoint.SetQuorumQueue();
                endpoint.Handler(handle);
            });
    }

    private static async Task<double> RateAsync(double warmUp, Func<Task> roundTrip)
    {
        const double Seconds = 10;
        var clock = Stopwatch.StartNew();
        var done = 0;
        await Task.WhenAll(Enumerable.Range(0, InFlight).Select(async _ =>
        {
            while (clock.Elapsed.TotalSeconds < warmUp + Seconds)
            {
                await roundTrip();
                if (clock.Elapsed.TotalSeconds - warmUp is >= 0 and < Seconds)
                    Interlocked.Increment(ref done);
            }
        }));
        return done / Seconds;
    }

    /// <summary>Matches answers with those who wait for them, whichever comes first.</summary>
    private sealed class Arrivals
    {
        private readonly ConcurrentDictionary<Guid, TaskCompletionSource> _byId = new();

        public TaskCompletionSource Of(Guid id) =>
            _byId.GetOrAdd(id, _ => new(TaskCreationOptions.RunContinuationsAsynchronously));

        public async Task AwaitAsync(Guid id)
        {
            await Of(id).Task.WaitAsync(Eventually.Patience);
            _byId.TryRemove(id, out _);
        }
    }
}
