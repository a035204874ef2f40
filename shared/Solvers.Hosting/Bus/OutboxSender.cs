using System.Collections.Concurrent;
using System.Diagnostics;
using Solvers.Contracts;
using Solvers.Storage;

namespace Solvers.Hosting;

/// <summary>Hands outbox entries to the broker, and remembers which it has taken.</summary>
internal sealed class OutboxSender(FarmBus bus, PlainBroker plain, ILogger<OutboxSender> logger)
{
    /// <summary>Each send waits for the broker's disk, so many go at once.</summary>
    public const int InFlight = 64;

    private long _lastComplaint;

    /// <summary>The entries that the broker has confirmed, and that can be deleted.</summary>
    public ConcurrentQueue<Guid> Sent { get; } = new();

    /// <summary>Sends an entry if it can. One that fails stays in the table, and is tried again when it is due.</summary>
    public async ValueTask TrySendAsync(OutboxEntry entry, CancellationToken cancellation)
    {
        using var activity = FarmTelemetry.Start(
            $"outbox {FarmJson.Spell(entry.Kind)}", ActivityKind.Producer, entry.TraceParent);
        try
        {
            await (entry.Kind switch
            {
                OutboxKind.SolvePart => bus.SendAsync(FarmJson.Unpack<SolvePart>(entry.Body), cancellation),
                OutboxKind.RunEnded =>
                    plain.PublishAsync(BrokerNames.Events, entry.Address ?? "", entry.Body, entry.CorrelationId, cancellation),
                _ => plain.PublishAsync("", entry.Address ?? "", entry.Body, entry.CorrelationId, cancellation),
            });
            Sent.Enqueue(entry.Id);
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            activity?.SetStatus(ActivityStatusCode.Error);
            var halfMinute = Environment.TickCount64 / 30_000;
            if (Interlocked.Exchange(ref _lastComplaint, halfMinute) != halfMinute)
                logger.Waiting("the broker", exception.GetBaseException().Message);
        }
    }
}
