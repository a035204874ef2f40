using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Solvers.Hosting;

/// <summary>A solver's data for the other slices of its run, as it travels between workers. It is never stored.</summary>
/// <param name="RunId">The run, which is the routing key.</param>
/// <param name="WorkerId">The sender. The broker also gives it a copy.</param>
/// <param name="Build">The build of the solvers that wrote it.</param>
/// <param name="Body">The family's own encoding.</param>
internal sealed record Bulletin(Guid RunId, Guid WorkerId, string? Build, byte[] Body)
{
    /// <summary>Only the workers that hold a part of a run bind its key, so no others pay for its bulletins.</summary>
    public const string ExchangeName = "solvers.bulletins";

    public static string KeyOf(Guid runId) => $"{runId}";

    public static Task DeclareExchangeAsync(IChannel channel, CancellationToken cancellation) =>
        channel.ExchangeDeclareAsync(ExchangeName, ExchangeType.Direct, durable: true, cancellationToken: cancellation);

    /// <summary>What a stranger's message lacks is left empty, which matches no run and no build.</summary>
    public static Bulletin Of(BasicDeliverEventArgs delivery) => new(
        Guid.TryParse(delivery.RoutingKey, out var runId) ? runId : Guid.Empty,
        Guid.TryParse(delivery.BasicProperties.CorrelationId, out var workerId) ? workerId : Guid.Empty,
        delivery.BasicProperties.AppId,
        delivery.Body.ToArray());

    public Task PublishAsync(PlainBroker broker, CancellationToken cancellation)
    {
        var properties = new BasicProperties { Persistent = false, CorrelationId = $"{WorkerId}", AppId = Build };
        return broker.PublishAsync(ExchangeName, KeyOf(RunId), mandatory: false, properties, Body, cancellation);
    }
}
