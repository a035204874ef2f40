using MassTransit;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using RabbitMQ.Client;
using Solvers.Catalog;
using Solvers.Contracts;

namespace Solvers.Hosting;

/// <summary>The bus and its queues, on RabbitMQ or in memory.</summary>
internal static class BusSetup
{
    /// <summary>How long a stopping endpoint waits for its consumers. A worker has handed its slices back before then.</summary>
    private static readonly TimeSpan ConsumerStopTimeout = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(10);

    public static void AddFarmBus(this IServiceCollection services, FarmSettings settings, IReadOnlyList<FarmService> hosted)
    {
        services.AddMassTransit(registration =>
        {
            registration.DisableUsageTelemetry();

            // Without a broker, submissions still go to the outbox and queries still work: stay in rotation.
            registration.ConfigureHealthCheckOptions(health => health.MinimalFailureStatus = HealthStatus.Degraded);
            if (settings.IsEmbedded)
            {
                registration.UsingInMemory((context, bus) => AddConsumers(bus, context));
                return;
            }

            registration.UsingRabbitMq((context, bus) =>
            {
                Connect(bus, settings);
                DeclareQueuesOnPublish(bus);
                AddConsumers(bus, context);
            });
        });
        services.Configure<MassTransitHostOptions>(host =>
            (host.WaitUntilStarted, host.ConsumerStopTimeout, host.StopTimeout) =
                (settings.IsEmbedded, ConsumerStopTimeout, StopTimeout));

        services.AddSingleton<PlainBroker>().AddSingleton<FarmBus>().AddSingleton<OutboxSender>();
        services.AddHostedService<OutboxRelay>().AddHostedService<OutboxCleaner>().AddHostedService<RunAnnouncer>();

        void AddConsumers(IBusFactoryConfigurator bus, IServiceProvider provider)
        {
            foreach (var service in hosted)
                service.AddConsumers(bus, provider);
        }
    }

    /// <summary>Consumes a family's queue, holding no more of its messages than there are slots.</summary>
    public static void ReceiveParts(
        this IBusFactoryConfigurator bus, string queue, int slots, Action<IReceiveEndpointConfigurator> consume) =>
        bus.ReceiveEndpoint(queue, endpoint =>
        {
            endpoint.ConfigureConsumeTopology = false;
            (endpoint as IRabbitMqReceiveEndpointConfigurator)?.EnablePriority(SolvePart.HighestRank);
            endpoint.ConcurrentMessageLimit = endpoint.PrefetchCount = slots;
            consume(endpoint);
        });

    /// <summary>Consumes workers' reports.</summary>
    public static void ReceiveReports(this IBusFactoryConfigurator bus, Action<IReceiveEndpointConfigurator> consume) =>
        bus.ReceiveEndpoint(BrokerNames.Reports, endpoint =>
        {
            (endpoint as IRabbitMqReceiveEndpointConfigurator)?.SetQuorumQueue();

            // Reports that are merged at the same time share a transaction.
            endpoint.ConcurrentMessageLimit = endpoint.PrefetchCount = 64;
            consume(endpoint);
        });

    /// <summary>Consumes broadcasts, on a queue that lives as long as the process.</summary>
    public static void ReceiveBroadcasts(this IBusFactoryConfigurator bus, Action<IReceiveEndpointConfigurator> consume) =>
        bus.ReceiveEndpoint(new TemporaryEndpointDefinition("solvers"), DefaultEndpointNameFormatter.Instance, consume);

    private static void Connect(IRabbitMqBusFactoryConfigurator bus, FarmSettings settings)
    {
        // The client library reads the address, so that both connections agree on it and no password is in the bus's own.
        var address = PlainBroker.FactoryFor(settings);
        bus.Host(address.HostName, (ushort)address.Endpoint.Port, address.VirtualHost, host =>
        {
            host.Username(address.UserName);
            host.Password(address.Password);
            host.Heartbeat(address.RequestedHeartbeat);
            if (address.Ssl.Enabled)
                host.UseSsl(ssl => ssl.EnforcePolicyErrors(System.Net.Security.SslPolicyErrors.RemoteCertificateChainErrors));
        });
    }

    /// <summary>
    /// A message for a queue that no consumer has declared yet would be dropped, so publishers declare them too.
    /// </summary>
    private static void DeclareQueuesOnPublish(IRabbitMqBusFactoryConfigurator bus)
    {
        bus.Publish<SolvePart>(exchange =>
        {
            exchange.ExchangeType = ExchangeType.Direct;
            foreach (var queue in Families.Queues)
            {
                exchange.BindQueue(exchange.Exchange.ExchangeName, queue, binding =>
                {
                    binding.RoutingKey = queue;
                    binding.ExchangeType = ExchangeType.Direct;
                    binding.EnablePriority(SolvePart.HighestRank);
                });
            }
        });
        bus.Publish<SliceReport>(exchange =>
            exchange.BindQueue(BrokerNames.Reports, BrokerNames.Reports, binding => binding.SetQuorumQueue()));
    }
}
