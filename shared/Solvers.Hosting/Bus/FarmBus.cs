using MassTransit;
using Solvers.Contracts;

namespace Solvers.Hosting;

/// <summary>Sends the services' messages. A send that returns is durable; one that cannot be fails within seconds.</summary>
internal sealed class FarmBus(IBusControl bus, FarmSettings settings)
{
    /// <summary>While the broker is down, MassTransit would block a send until it is back.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    /// <summary>Whether this process's consumers are connected.</summary>
    public bool IsReceiving => bus.CheckHealth().Status == BusHealthStatus.Healthy;

    public async Task SendAsync(SolvePart part, CancellationToken cancellation)
    {
        if (settings.IsEmbedded)
        {
            await (await bus.GetSendEndpoint(new Uri($"queue:{part.Queue}"))).Send(part, cancellation);
            return;
        }

        await PublishAsync(part, context =>
        {
            context.SetRoutingKey(part.Queue);
            context.SetPriority(part.Rank);
        }, cancellation);
    }

    public Task SendAsync(SliceReport report, CancellationToken cancellation) => PublishAsync(report, _ => { }, cancellation);

    /// <summary>Tells every worker something that is only worth knowing now.</summary>
    public Task BroadcastAsync<T>(T news, CancellationToken cancellation)
        where T : class => PublishAsync(news, context => (context.Durable, context.TimeToLive) = (false, Patience), cancellation);

    private async Task PublishAsync<T>(T message, Action<PublishContext<T>> prepare, CancellationToken cancellation)
        where T : class
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(Patience);
        await bus.Publish(message, prepare, timeout.Token).WaitAsync(timeout.Token);
    }
}
