using System.Diagnostics;
using RabbitMQ.Client;
using Solvers.Contracts;

namespace Solvers.Hosting;

/// <summary>
/// The connection for clients that speak plain AMQP. It bypasses MassTransit, which wants its own envelope and correlation
/// ids that are GUIDs, and cannot answer a body that does not parse.
/// </summary>
internal sealed class PlainBroker(FarmSettings settings) : IAsyncDisposable
{
    private readonly SemaphoreSlim _connecting = new(1);
    private IConnection? _connection;
    private IChannel? _publisher;

    public static ConnectionFactory FactoryFor(FarmSettings settings)
    {
        var address = new Uri(settings.Broker ?? "");
        var factory = new ConnectionFactory
        {
            Uri = address,
            ClientProvidedName = "solvers",
            AutomaticRecoveryEnabled = false,
            RequestedHeartbeat = TimeSpan.FromSeconds(20),
            RequestedConnectionTimeout = TimeSpan.FromSeconds(5),
            MaxInboundMessageBodySize = 512 << 20,
        };

        // By the letter, a trailing slash names a virtual host with an empty name. Nobody means that.
        if (address.AbsolutePath == "/")
            factory.VirtualHost = "/";
        return factory;
    }

    /// <summary>A new channel that handles some deliveries at once, on a new connection if the last one was lost.</summary>
    public async Task<IChannel> OpenChannelAsync(ushort atOnce, CancellationToken cancellation) =>
        await (await ConnectAsync(cancellation)).Connection.CreateChannelAsync(
            new(false, false, consumerDispatchConcurrency: atOnce), cancellation);

    /// <summary>Publishes JSON, and returns once the broker has it. An embedded farm has no such clients, and drops it.</summary>
    public async Task PublishAsync(
        string exchange, string routingKey, byte[] json, string? correlationId, CancellationToken cancellation)
    {
        if (settings.IsEmbedded)
            return;
        var properties = new BasicProperties
        {
            ContentType = "application/json",
            Persistent = true,
            CorrelationId = correlationId,
            Headers = Activity.Current?.Id is { } trace ? new Dictionary<string, object?> { ["traceparent"] = trace } : null,
        };
        var (_, publisher) = await ConnectAsync(cancellation);
        await publisher.BasicPublishAsync(exchange, routingKey, mandatory: false, properties, json, cancellation);
    }

    /// <summary>Connects unless connected, and so declares the events exchange.</summary>
    public async Task<(IConnection Connection, IChannel Publisher)> ConnectAsync(CancellationToken cancellation)
    {
        await _connecting.WaitAsync(cancellation);
        try
        {
            if (_connection is not { IsOpen: true })
            {
                await CloseAsync();
                _connection = await FactoryFor(settings).CreateConnectionAsync(cancellation);
            }

            if (_publisher is not { IsOpen: true })
            {
                var confirmed = new CreateChannelOptions(
                    publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true);
                var publisher = await _connection.CreateChannelAsync(confirmed, cancellation);
                await publisher.ExchangeDeclareAsync(
                    BrokerNames.Events, ExchangeType.Topic, durable: true, cancellationToken: cancellation);
                _publisher = publisher;
            }

            return (_connection, _publisher);
        }
        finally
        {
            _connecting.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await CloseAsync();
        _connecting.Dispose();
    }

    private async Task CloseAsync()
    {
        var connection = _connection;
        (_connection, _publisher) = (null, null);
        if (connection is null)
            return;
        await connection.AbortAsync(TimeSpan.FromSeconds(1));
        await connection.DisposeAsync();
    }
}
