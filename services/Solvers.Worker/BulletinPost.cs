using System.Collections.Concurrent;
using System.Threading.Channels;
using Solvers.Core;
using Solvers.Hosting;
using Solvers.Slicing;

namespace Solvers.Worker;

/// <summary>
/// Carries bulletins between the slices of a run: directly within this worker, and over the broker to the others. A solver never
/// waits for it, and what cannot be sent soon is dropped.
/// </summary>
internal sealed class BulletinPost : BackgroundService
{
    /// <summary>At most 8 MB.</summary>
    private const int MostOutgoing = 32;

    /// <summary>The next slice is likely to be of the same run, and a binding is dear in a cluster.</summary>
    private const int LingerMilliseconds = 2000;

    /// <summary>Between two looks at which runs are still held, and after a failure.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly WorkerState _worker;
    private readonly PlainBroker _broker;
    private readonly FarmSettings _settings;
    private readonly FarmMetrics _metrics;
    private readonly ILogger _logger;
    private readonly Channel<Bulletin> _outgoing;

    /// <summary>The runs that are listened to, each with when a part of it was last held.</summary>
    private readonly ConcurrentDictionary<Guid, long> _followed = new();
    private readonly SemaphoreSlim _newlyFollowed = new(0);

    public BulletinPost(
        WorkerState worker, PlainBroker broker, FarmSettings settings, FarmMetrics metrics, ILogger<BulletinPost> logger)
    {
        (_worker, _broker, _settings, _metrics, _logger) = (worker, broker, settings, metrics, logger);
        _outgoing = Channel.CreateBounded<Bulletin>(
            new BoundedChannelOptions(MostOutgoing) { FullMode = BoundedChannelFullMode.DropOldest },
            _ => metrics.RecordBulletins(BulletinFate.Dropped));

        // Adding 0 makes each series exist, so that Prometheus sees its first rise as one.
        foreach (var fate in Enum.GetValues<BulletinFate>())
            metrics.RecordBulletins(fate, 0);
    }

    /// <summary>The exchange of a slice, or null if the run must repeat exactly.</summary>
    public Exchange? ExchangeFor(Slice slice, SolveOptions options)
    {
        if (Pacing.IsRepeatable(options))
            return null;

        // A run's only part gets no others until its slice has ended.
        if (slice.HasPeers && !_settings.IsEmbedded && _followed.TryAdd(slice.Message.RunId, Environment.TickCount64))
            _newlyFollowed.Release();
        return new Exchange(body => Send(slice, body));
    }

    public override void Dispose()
    {
        base.Dispose();
        _newlyFollowed.Dispose();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        _settings.IsEmbedded ? Task.CompletedTask : Task.WhenAll(PublishAsync(stoppingToken), ListenAsync(stoppingToken));

    private void Send(Slice sender, byte[] body)
    {
        _metrics.RecordBulletins(BulletinFate.Sent);
        Deliver(sender.Message.RunId, sender, body);
        if (!_settings.IsEmbedded)
            _outgoing.Writer.TryWrite(new Bulletin(sender.Message.RunId, _worker.Id, SolverBuild.Id, body));
    }

    private void Receive(Bulletin bulletin)
    {
        if (bulletin.Build != SolverBuild.Id)
            _metrics.RecordBulletins(BulletinFate.Foreign);
        else if (bulletin.WorkerId != _worker.Id)
            Deliver(bulletin.RunId, null, bulletin.Body);
    }

    private void Deliver(Guid runId, Slice? sender, byte[] body) => _metrics.RecordBulletins(
        BulletinFate.Delivered,
        _worker.Slices.Count(slice => slice.Message.RunId == runId && slice != sender && slice.Deliver(body)));

    /// <summary>Waits for the broker to take each bulletin before the next, so that none pile up in the client.</summary>
    private async Task PublishAsync(CancellationToken stopping)
    {
        await foreach (var bulletin in _outgoing.Reader.ReadAllAsync(stopping))
        {
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            patience.CancelAfter(Patience);
            try
            {
                await bulletin.PublishAsync(_broker, patience.Token).WaitAsync(patience.Token);
            }
            catch (Exception)
            {
                // The health check already reports a broker that takes no messages.
                _metrics.RecordBulletins(BulletinFate.Dropped);
                await Task.Delay(Pause, stopping);
            }
        }
    }

    private async Task ListenAsync(CancellationToken stopping)
    {
        await using var queue = new BulletinQueue(new BrokerAddress(_settings.Broker ?? ""), Receive);
        var isFailing = false;
        while (true)
        {
            await _newlyFollowed.WaitAsync(Pause, stopping);
            try
            {
                await queue.FollowAsync(StillFollowed(), stopping);
                isFailing = false;
            }
            catch (Exception exception)
            {
                stopping.ThrowIfCancellationRequested();
                if (!isFailing)
                    _logger.Waiting("the broker, to hear bulletins", exception.GetBaseException().Message);
                isFailing = true;
            }
        }
    }

    private List<Guid> StillFollowed()
    {
        var now = Environment.TickCount64;
        foreach (var (runId, heldAt) in _followed)
        {
            if (now - heldAt > LingerMilliseconds)
                _followed.TryRemove(runId, out _);
        }

        // This comes second, so that a run is kept even if its slice began during the loop above.
        foreach (var slice in _worker.Slices.Where(slice => slice.HasPeers))
            _followed[slice.Message.RunId] = now;
        return [.. _followed.Keys];
    }
}
