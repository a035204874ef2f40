using Solvers.Storage;

namespace Solvers.Hosting;

/// <summary>Sends the entries that this process commits, straight from memory.</summary>
internal sealed class OutboxRelay(FarmStore store, OutboxSender sender) : BackgroundService
{
    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Parallel.ForEachAsync(
        store.Committed.ReadAllAsync(stoppingToken),
        new ParallelOptions { MaxDegreeOfParallelism = OutboxSender.InFlight, CancellationToken = stoppingToken },
        sender.TrySendAsync);
}
