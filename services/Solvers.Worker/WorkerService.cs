using MassTransit;
using Solvers.Contracts;
using Solvers.Hosting;
using Solvers.Slicing;

namespace Solvers.Worker;

/// <summary>Solves parts from its queues, one slice at a time, and keeps nothing between them.</summary>
internal sealed class WorkerService : FarmService
{
    public override string Name => "solvers-worker";

    public override void AddServices(IServiceCollection services, FarmSettings settings)
    {
        MemoryPlan.LimitHeap(settings);
        services.AddSingleton<WorkerState>().AddSingleton<SlotGate>().AddSingleton<MemoryPlan>();
        services.AddSingleton<PartClaims>().AddSingleton<SharedRunClaims>().AddSingleton<SliceReporter>()
            .AddSingleton<SliceRunner>().AddSingleton<PartConsumer>();
        services.AddSingleton<BulletinPost>().AddHostedService(provider => provider.GetRequiredService<BulletinPost>());
        services.AddHostedService<Heartbeat>().AddHostedService<GracefulStop>();
    }

    public override void AddConsumers(FarmEndpoints endpoints, IServiceProvider services)
    {
        var settings = services.GetRequiredService<FarmSettings>();
        foreach (var queue in settings.Queues)
            endpoints.ReceiveParts(
                queue, settings.Slots, endpoint => endpoint.Consumer(services.GetRequiredService<PartConsumer>));

        var state = services.GetRequiredService<WorkerState>();
        endpoints.ReceiveBroadcasts(endpoint =>
        {
            endpoint.Handler<RunNews>(context => Tell(slice => slice.Hear(context.Message)));
            endpoint.Handler<SplitRequest>(context => Tell(slice => slice.Hear(context.Message)));
        });

        Task Tell(Action<Slice> tell)
        {
            foreach (var slice in state.Slices)
                tell(slice);
            return Task.CompletedTask;
        }
    }
}
