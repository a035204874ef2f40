using System.Diagnostics;
using System.Threading.Channels;
using Solvers.Contracts;
using Solvers.Storage;

namespace Solvers.Hosting;

/// <summary>
/// Passes on what this process does to runs: to the log, the metrics, the workers and the events exchange. None of it is
/// needed for a right answer, so what cannot be sent is dropped.
/// </summary>
internal sealed class RunAnnouncer(
    FarmStore store, FarmBus bus, PlainBroker plain, FarmMetrics metrics, ILogger<RunAnnouncer> logger)
    : BackgroundService
{
    private readonly Channel<RunChange> _changes =
        Channel.CreateBounded<RunChange>(new BoundedChannelOptions(1000) { FullMode = BoundedChannelFullMode.DropOldest });

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        store.RunChanged += Record;
        return base.StartAsync(cancellationToken);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Parallel.ForEachAsync(
        _changes.Reader.ReadAllAsync(stoppingToken),
        new ParallelOptions { MaxDegreeOfParallelism = 8, CancellationToken = stoppingToken },
        AnnounceAsync);

    private void Record(RunChange change)
    {
        metrics.Record(change);
        var run = change.Run;
        if (change.Ended && run.Error is { } error)
            logger.RunFailed(run.Id, run.TraceId, error);
        else if (change.Ended)
            logger.RunEnded(run.Id, run.TraceId, run.Status, run.StopReason, run.SecondsUsed);
        if (change.ConcernsWorkers || (change.Improved && !change.Ended))
            _changes.Writer.TryWrite(change);
    }

    private async ValueTask AnnounceAsync(RunChange change, CancellationToken cancellation)
    {
        var view = change.Run.ToView();
        using var activity = FarmTelemetry.Start("announce", ActivityKind.Producer, change.Run.TraceParent);
        try
        {
            var news = new RunNews(view.Id, view.Result.Objective, view.Result.LowerBound, view.HasEnded || view.CancelRequested);
            if (change.ConcernsWorkers)
                await bus.BroadcastAsync(news with { Parts = change.Parts }, cancellation);
            if (change.Improved && !change.Ended)
                await plain.AnnounceAsync($"run.progress.{view.Id}", FarmJson.Pack(view), change.Run.CorrelationId, cancellation);
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            // The outbox already reports a broker that is away.
            activity?.SetStatus(ActivityStatusCode.Error);
        }
    }
}
