using Microsoft.EntityFrameworkCore;
using Solvers.Storage;

namespace Solvers.Hosting;

/// <summary>Sends the outbox entries that their writer could not, because it died or the broker was away.</summary>
internal sealed class OutboxRecovery(FarmStore store, OutboxSender sender, ILogger<OutboxRecovery> logger)
    : PeriodicService(TimeSpan.FromSeconds(1), logger)
{
    private const int Page = 256;

    protected override async Task TickAsync(CancellationToken cancellation)
    {
        List<OutboxEntry> due;
        do
        {
            // Putting an entry off keeps other replicas from it. If two do send it, the receiver ignores the second.
            var (now, later) = (store.Now, store.Now + OutboxEntry.Grace);
            due = await store.ReadAsync(db =>
                db.Outbox.AsNoTracking().Where(e => e.DueAt <= now).OrderBy(e => e.DueAt).Take(Page).ToListAsync(cancellation));
            if (due.Count == 0)
                return;
            var ids = due.Select(entry => entry.Id).ToArray();
            await store.WriteAsync(
                db => db.Outbox.Where(e => ids.Contains(e.Id))
                    .ExecuteUpdateAsync(set => set.SetProperty(e => e.DueAt, later), cancellation), cancellation);
            await Parallel.ForEachAsync(
                due,
                new ParallelOptions { MaxDegreeOfParallelism = OutboxSender.InFlight, CancellationToken = cancellation },
                sender.TrySendAsync);
        }
        while (due.Count == Page);
    }
}
