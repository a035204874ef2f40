using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Solvers.Hosting;

/// <summary>
/// One worker's queue of bulletins, on a connection that only consumes and that is made when it is first needed. A worker that
/// is slow or frozen loses the oldest bulletins, so neither it nor the broker holds more than a few megabytes.
/// </summary>
/// <param name="address">The broker.</param>
/// <param name="receive">Takes each bulletin, without waiting.</param>
internal sealed class BulletinQueue(BrokerAddress address, Action<Bulletin> receive) : IAsyncDisposable
{
    private const int MostWaitingBytes = 8 << 20;

    /// <summary>A slice's length. An older bulletin has been overtaken by the next.</summary>
    private const int LifeMilliseconds = 5000;

    /// <summary>Without acknowledgements the broker would push everything into the client, past the queue's limit.</summary>
    private const ushort MostUnacknowledged = 32;

    private readonly HashSet<Guid> _bound = [];
    private IConnection? _connection;
    private AsyncEventingBasicConsumer? _consumer;
    private volatile AsyncEventingBasicConsumer? _cancelled;
    private string _name = "";

    /// <summary>Receives the bulletins of just these runs, and connects again if it must. One call at a time.</summary>
    public async Task FollowAsync(IReadOnlyCollection<Guid> runIds, CancellationToken cancellation)
    {
        if (_consumer is not { Channel.IsOpen: true } || _consumer == _cancelled)
        {
            await CloseAsync();
            if (runIds.Count == 0)
                return;
            _consumer = await OpenAsync(cancellation);
        }

        var channel = _consumer.Channel;
        foreach (var runId in runIds.Except(_bound).ToList())
        {
            await channel.QueueBindAsync(_name, Bulletin.ExchangeName, Bulletin.KeyOf(runId), cancellationToken: cancellation);
            _bound.Add(runId);
        }

        foreach (var runId in _bound.Except(runIds).ToList())
        {
            await channel.QueueUnbindAsync(_name, Bulletin.ExchangeName, Bulletin.KeyOf(runId), cancellationToken: cancellation);
            _bound.Remove(runId);
        }
    }

    public async ValueTask DisposeAsync() => await CloseAsync();

    private async Task<AsyncEventingBasicConsumer> OpenAsync(CancellationToken cancellation)
    {
        _connection = await address.ConnectAsync("bulletins", cancellation);
        var channel = await _connection.CreateChannelAsync(cancellationToken: cancellation);
        await Bulletin.DeclareExchangeAsync(channel, cancellation);

        // The name is new each time, because the broker may not yet have noticed that the last connection is gone.
        _name = $"{Bulletin.ExchangeName}.{Guid.NewGuid():N}";
        var arguments = new Dictionary<string, object?>
        {
            [PartQueues.TypeArgument] = "classic",
            ["x-max-length-bytes"] = MostWaitingBytes,
            ["x-message-ttl"] = LifeMilliseconds,
        };
        await channel.QueueDeclareAsync(
            _name, durable: false, exclusive: true, autoDelete: true, arguments, cancellationToken: cancellation);
        await channel.BasicQosAsync(0, MostUnacknowledged, global: false, cancellation);
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += async (_, delivery) =>
        {
            receive(Bulletin.Of(delivery));
            await channel.BasicAckAsync(delivery.DeliveryTag, multiple: false, CancellationToken.None);
        };

        // The broker cancels the consumer of a queue that is deleted.
        consumer.UnregisteredAsync += (_, _) => Task.FromResult(_cancelled = consumer);
        await channel.BasicConsumeAsync(_name, autoAck: false, consumer, cancellation);
        return consumer;
    }

    private async Task CloseAsync()
    {
        var connection = _connection;
        (_connection, _consumer) = (null, null);
        _bound.Clear();
        if (connection is null)
            return;
        await connection.AbortAsync(TimeSpan.FromSeconds(1));
        await connection.DisposeAsync();
    }
}
