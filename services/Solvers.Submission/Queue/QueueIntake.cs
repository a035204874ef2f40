using System.Diagnostics;
using System.Text;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using Solvers.Contracts;
using Solvers.Core;
using Solvers.Hosting;
using Solvers.Storage;

namespace Solvers.Submission;

/// <summary>
/// Takes requests from the submit queue. Each is acknowledged only once its run is stored or its rejection is sent.
/// </summary>
internal sealed class QueueIntake(
    PlainBroker broker, NewRuns newRuns, RunWriter writer, FarmStore store, FarmSettings settings, ILogger<QueueIntake> logger)
    : PeriodicService(TimeSpan.FromSeconds(1), logger)
{
    private const ushort AtOnce = 8;

    /// <summary>Consumes until the channel is lost. The next round then connects again.</summary>
    protected override async Task TickAsync(CancellationToken cancellation)
    {
        await using var channel = await broker.OpenChannelAsync(AtOnce, cancellation);
        var lost = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.UnregisteredAsync += (_, _) => Task.FromResult(lost.TrySetResult());
        consumer.ShutdownAsync += (_, _) => Task.FromResult(lost.TrySetResult());
        consumer.ReceivedAsync += async (_, delivery) =>
        {
            try
            {
                await HandleAsync(delivery, cancellation);
                await channel.BasicAckAsync(delivery.DeliveryTag, multiple: false, cancellation);
            }
            catch (Exception exception)
            {
                // Closing the channel returns every unacknowledged request to the queue.
                lost.TrySetException(exception);
            }
        };

        var quorum = new Dictionary<string, object?> { ["x-queue-type"] = "quorum" };
        await channel.QueueDeclareAsync(
            BrokerNames.Submit, durable: true, exclusive: false, autoDelete: false, quorum, cancellationToken: cancellation);
        await channel.BasicQosAsync(0, 2 * AtOnce, global: false, cancellation);
        await channel.BasicConsumeAsync(BrokerNames.Submit, autoAck: false, consumer, cancellation);
        await lost.Task.WaitAsync(cancellation);
    }

    private async Task HandleAsync(BasicDeliverEventArgs delivery, CancellationToken cancellation)
    {
        using var activity = FarmTelemetry.Start(
            "submit by queue", ActivityKind.Consumer, QueueMessage.Header(delivery.BasicProperties, "traceparent"));
        var request = QueueMessage.Read(delivery.BasicProperties, delivery.Body);
        try
        {
            if (!QueueMessage.IsFitToStore(request))
                throw new InvalidInputException(
                    "correlationId", "must be text of at most 255 bytes, as must the reply queue's name.");
            if (request.File.Length > settings.MaxBodyBytes)
                throw RefusalException.BodyTooLarge(settings);
            await Outage.OutlastAsync(logger, () => SubmitAsync(request, cancellation), cancellation);
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            // Whatever the cause, the request gets an answer: put back on the queue, it would only fail again.
            if (exception is not (InvalidInputException or RefusalException))
                logger.RequestFailed(exception);
            await RejectAsync(request, exception, cancellation);
        }
    }

    private async Task<Acceptance> SubmitAsync(SubmissionRequest request, CancellationToken cancellation)
    {
        if (await writer.RecallAsync(request.Idempotency, cancellation) is not { } earlier)
            return await newRuns.SubmitAsync(request, asBatch: false, cancellation);

        // A client that asks again may have missed the reply.
        await store.ChangeRunAsync(earlier.Id, async locked =>
        {
            if (locked.Run is { HasEnded: true, ReplyTo: not null })
                await locked.ReplyAsync();
            return true;
        }, cancellation);
        return earlier;
    }

    private async Task RejectAsync(SubmissionRequest request, Exception cause, CancellationToken cancellation)
    {
        var faults = (cause as InvalidInputException)?.Faults;
        var error = faults is not null
            ? "The input has faults."
            : cause is RefusalException ? cause.Message : "The farm failed to handle this request.";
        if (request.ReplyTo is null || Encoding.UTF8.GetByteCount(request.ReplyTo) > byte.MaxValue)
        {
            logger.RejectedSilently(faults?[0].ToString() ?? error);
            return;
        }

        var correlationId = QueueMessage.IsFitToStore(request) ? request.CorrelationId : null;
        var reply = new QueueReply(correlationId, QueueReply.Rejected, Error: error, Faults: faults);
        await broker.PublishAsync("", request.ReplyTo, FarmJson.Pack(reply), correlationId, cancellation);
    }
}
