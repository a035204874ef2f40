using Solvers.Hosting;
using Solvers.Slicing;

namespace Solvers.Results;

/// <summary>Looks at the farm again and again, and tells the workers what <see cref="Balancing"/> asks of them.</summary>
internal sealed class Balancer(FarmCensus census, FarmBus bus, ILogger<Balancer> logger)
    : PeriodicService(Balancing.UsualPause, logger)
{
    protected override async Task TickAsync(CancellationToken cancellation)
    {
        var load = await census.TakeAsync(cancellation);
        Interval = Balancing.PauseAfter(load);
        await Task.WhenAll(Balancing.RequestsFor(load).Select(request => bus.BroadcastAsync(request, cancellation)));
    }
}
