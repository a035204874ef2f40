using Solvers.Contracts;
using Solvers.Hosting;

namespace Solvers.Results;

/// <summary>
/// Keeps every slot busy and every new run moving. With idle slots it asks running parts to split; with new runs waiting
/// it asks the oldest slices to end. Requests state a target, so replicas that all send them do no harm.
/// </summary>
internal sealed class Balancer(FarmCensus census, FarmBus bus, ILogger<Balancer> logger)
    : PeriodicService(TimeSpan.FromMilliseconds(250), logger)
{
    /// <summary>Most runs end sooner than this, and splitting them would only slow them down.</summary>
    private static readonly TimeSpan BeforeSplitting = TimeSpan.FromMilliseconds(300);

    /// <summary>A slice gets at least this long before it makes way, so that it achieves something.</summary>
    private static readonly TimeSpan BeforeMakingWay = TimeSpan.FromSeconds(1);

    internal static IEnumerable<SplitRequest> RequestsFor(Census census) => census.Queues.SelectMany(queue =>
    {
        var running = census.Running.Where(part => part.Queue == queue.Name).OrderBy(part => part.Since);
        var idle = queue.Slots - queue.Running - queue.Waiting;
        if (idle <= 0)
        {
            var blocked = Math.Min(census.NewRuns.GetValueOrDefault(queue.Name), -idle);
            return running.Where(part => census.TakenAt - part.Since > BeforeMakingWay)
                .Take(blocked).Select(part => new SplitRequest(part.Id, 1, Now: true));
        }

        // Parts known to split come first, and of those the ones that a proof waits for.
        var ripe = running.Where(part => census.TakenAt - part.Since > BeforeSplitting)
            .OrderByDescending(part => part.MaySplit).ThenByDescending(part => part.HoldsSpace).ToList();
        var takers = Math.Min(idle, ripe.Any(part => part.MaySplit) ? ripe.Count(part => part.MaySplit) : ripe.Count);
        return ripe.Take(takers)
            .Select((part, i) => new SplitRequest(part.Id, 1 + idle / takers + (i < idle % takers ? 1 : 0), part.MaySplit));
    });

    protected override async Task TickAsync(CancellationToken cancellation) =>
        await Task.WhenAll(
            RequestsFor(await census.TakeAsync(cancellation)).Select(request => bus.BroadcastAsync(request, cancellation)));
}
