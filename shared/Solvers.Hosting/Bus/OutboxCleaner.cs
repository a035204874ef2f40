using Microsoft.EntityFrameworkCore;
using Solvers.Storage;

namespace Solvers.Hosting;

/// <summary>Deletes the outbox entries that this process has sent, many to a statement.</summary>
internal sealed class OutboxCleaner(FarmStore store, OutboxSender sender, ILogger<OutboxCleaner> logger)
    : PeriodicService(TimeSpan.FromMilliseconds(250), logger)
{
    protected override async Task TickAsync(CancellationToken cancellation)
    {
        while (!sender.Sent.IsEmpty)
        {
            // Taken off the list only once deleted, so that an outage of the database does not send them all again.
            var sent = sender.Sent.Take(1000).ToArray();
            await store.WriteAsync(
                db => db.Outbox.Where(entry => sent.Contains(entry.Id)).ExecuteDeleteAsync(cancellation), cancellation);
            for (var i = 0; i < sent.Length; i++)
                sender.Sent.TryDequeue(out _);
        }
    }
}
