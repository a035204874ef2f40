using System.Diagnostics;
using RabbitMQ.Client;
using Solvers.Contracts;

namespace Solvers.Hosting;

/// <summary>
/// The connection that publishes plain AMQP: to clients, and bulletins to workers. It bypasses MassTransit, which wants its own
/// envelope and correlation ids that are GUIDs. Nothing is consumed on it, since a broker under an alarm stops reading it.
/// </summary>
internal sealed class PlainBroker(FarmSettings settings) : IAsyncDisposable
{
    /// <summary>RabbitMQ's direct reply-to. It names no queue, so the broker calls even a delivered message unroutable.</summary>
    private const string DirectReplyPrefix = "amq.rabbitmq.reply-to";

    private readonly SemaphoreSlim _connecting = new(1);
    private IConnection? _connection;
    private IChannel? _publisher;
    private volatile string? _alarm;

    /// <summary>Whether the broker has said that it takes no messages for now.</summary>
    public bool IsBlocked => _alarm is not null && _connection is { IsOpen: true };

    /// <summary>A message that is sent now would only wait in the socket, and arrive beside its next attempt.</summary>
    public void DemandUnblocked()
    {
        if (IsBlocked)
            throw new IOException($"The broker takes no messages: {_alarm}.");
    }

    public async Task<IChannel> OpenChannelAsync(CancellationToken cancellation)
    {
        var (connection, _) = await ConnectAsync(cancellation);
        return await connection.CreateChannelAsync(cancellationToken: cancellation);
    }

    /// <summary>Publishes a message that goes nowhere. A broker reveals an alarm only to those who publish.</summary>
    public Task ProbeAsync(CancellationToken cancellation) =>
        PublishAsync("", "", mandatory: false, new BasicProperties(), default, cancellation);

    /// <summary>Publishes JSON to the events exchange, where nobody need be listening.</summary>
    public Task AnnounceAsync(string routingKey, byte[] json, string? correlationId, CancellationToken cancellation) =>
        PublishAsync(BrokerNames.Events, routingKey, mandatory: false, PropertiesOf(correlationId), json, cancellation);

    /// <exception cref="RabbitMQ.Client.Exceptions.PublishException">The queue is missing or full.</exception>
    public Task ReplyAsync(string queue, byte[] json, string? correlationId, CancellationToken cancellation)
    {
        var isQueue = !queue.StartsWith(DirectReplyPrefix, StringComparison.Ordinal);
        return PublishAsync("", queue, mandatory: isQueue, PropertiesOf(correlationId), json, cancellation);
    }

    /// <summary>Returns once the broker has the message. An embedded farm has no such clients, and sends nothing.</summary>
    public async Task PublishAsync(
        string exchange,
        string routingKey,
        bool mandatory,
        BasicProperties properties,
        ReadOnlyMemory<byte> body,
        CancellationToken cancellation)
    {
        if (settings.IsEmbedded)
            return;
        DemandUnblocked();
        var (_, publisher) = await ConnectAsync(cancellation);
        await publisher.BasicPublishAsync(exchange, routingKey, mandatory, properties, body, cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        await CloseAsync();
        _connecting.Dispose();
    }

    private static BasicProperties PropertiesOf(string? correlationId) => new()
    {
        ContentType = "application/json",
        Persistent = true,
        CorrelationId = correlationId,
        Headers = Activity.Current?.Id is { } trace ? new Dictionary<string, object?> { ["traceparent"] = trace } : null,
    };

    /// <summary>Connects unless connected, and so declares the exchanges.</summary>
    private async Task<(IConnection Connection, IChannel Publisher)> ConnectAsync(CancellationToken cancellation)
    {
        await _connecting.WaitAsync(cancellation);
        try
        {
            // An impatient caller must not cut this short, or a slow broker would never be reached.
            if (_connection is not { IsOpen: true })
            {
                await CloseAsync();
                _connection = await new BrokerAddress(settings.Broker ?? "").ConnectAsync("answers", CancellationToken.None);
                _connection.ConnectionBlockedAsync += (_, blocked) => Task.FromResult(_alarm = blocked.Reason);
                _connection.ConnectionUnblockedAsync += (_, _) => Task.FromResult(_alarm = null);
            }

            if (_publisher is not { IsOpen: true })
            {
                var confirmed = new CreateChannelOptions(
                    publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true);
                var publisher = await _connection.CreateChannelAsync(confirmed, CancellationToken.None);
                await publisher.ExchangeDeclareAsync(
                    BrokerNames.Events, ExchangeType.Topic, durable: true, cancellationToken: CancellationToken.None);
                await Bulletin.DeclareExchangeAsync(publisher, CancellationToken.None);
                _publisher = publisher;
            }

            return (_connection, _publisher);
        }
        finally
        {
            _connecting.Release();
        }
    }

    private async Task CloseAsync()
    {
        var connection = _connection;
        (_connection, _publisher, _alarm) = (null, null, null);
        if (connection is null)
            return;
        await connection.AbortAsync(TimeSpan.FromSeconds(1));
        await connection.DisposeAsync();
    }
}
