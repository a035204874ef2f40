using MassTransit;
using Solvers.Contracts;
using Solvers.Hosting;
using Solvers.Slicing;

namespace Solvers.Worker;

/// <summary>
/// Takes a part through its slice: a slot, the claim, the solver and the report. Only then is the message acknowledged.
/// </summary>
internal sealed class PartConsumer(
    WorkerState worker, SlotGate slots, PartClaims claims, SliceRunner runner, FarmBus bus, FarmSettings settings,
    ILogger<PartConsumer> logger)
    : IConsumer<SolvePart>
{
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(1);

    public Task Consume(ConsumeContext<SolvePart> context)
    {
        var message = context.Message with { Redelivered = context.Message.Redelivered || context.ReceiveContext.Redelivered };

        // When the broker takes a delivery away, MassTransit holds up the whole connection until its consumer returns. Other
        // queues need that connection, so the slice is left to finish by itself.
        if (!settings.IsEmbedded)
            return HandleAsync(message, context.CancellationToken).WaitAsync(context.CancellationToken);

        // The in-memory transport has no priorities and never redelivers, so its messages wait at the gate instead, by rank.
        _ = HandleAsync(message, CancellationToken.None).ContinueWith(
            turn => logger.ChoreFailed("A slice", turn.Exception?.GetBaseException().Message ?? ""),
            CancellationToken.None,
            TaskContinuationOptions.OnlyOnFaulted,
            TaskScheduler.Default);
        return Task.CompletedTask;
    }

    private async Task HandleAsync(SolvePart message, CancellationToken delivery)
    {
        try
        {
            if (await TakeTurnAsync(message, alone: false, delivery) is Claim.NeedsWholeWorker)
                await TakeTurnAsync(message, alone: true, delivery);
        }
        catch (OperationCanceledException) when (worker.Stopping.IsCancellationRequested && !delivery.IsCancellationRequested)
        {
            await PutBackAsync(message, delivery);
        }
        catch (Exception exception)
        {
            // MassTransit requeues a message only for the context's own token.
            delivery.ThrowIfCancellationRequested();

            // At the end of its queue, a part that fails every time holds up no other.
            logger.PartFailed(exception, message.RunId);
            await Task.Delay(PauseAfterFailure, delivery);
            await bus.SendAsync(message, delivery);
        }
    }

    private async Task<Claim?> TakeTurnAsync(SolvePart message, bool alone, CancellationToken delivery)
    {
        using var unwanted = CancellationTokenSource.CreateLinkedTokenSource(delivery, worker.Stopping);
        await slots.EnterAsync(message.Queue, message.Rank, alone, unwanted.Token);
        using var slice = new Slice(message);
        worker.Add(slice);
        try
        {
            unwanted.Token.ThrowIfCancellationRequested();
            var claim = await Outage.OutlastAsync(logger, () => claims.ClaimAsync(slice, alone, delivery), unwanted.Token);
            if (claim is Claim.Granted granted)
                await runner.RunAsync(slice, granted);

            // While this slot is held, no part runs alone. Cutting such a part short would clear its count of attempts.
            if (claim is Claim.NeedsWholeWorker)
            {
                foreach (var other in worker.Slices)
                    other.End();
            }

            return claim;
        }
        finally
        {
            worker.Remove(slice);
            slots.Leave(message.Queue);
        }
    }

    /// <summary>Returns an unclaimed message at once, where the bus would hold it until its stop timed out.</summary>
    private async Task PutBackAsync(SolvePart message, CancellationToken delivery)
    {
        // An embedded farm sends every open part again when it next starts.
        if (settings.IsEmbedded)
            return;

        // The pause lets the bus cancel its consumers first, or the message would come straight back.
        await Task.Delay(200, delivery);
        await bus.SendAsync(message, delivery);
    }
}
