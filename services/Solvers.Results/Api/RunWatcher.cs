using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Solvers.Storage;

namespace Solvers.Results;

/// <summary>Follows runs for clients that wait. Changes made in this process arrive at once, and others' within a poll.</summary>
internal sealed class RunWatcher
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(300);

    private readonly ConcurrentDictionary<ChannelWriter<bool>, Guid> _watchers = new();
    private readonly FarmStore _store;
    private readonly CancellationToken _stopping;

    public RunWatcher(FarmStore store, IHostApplicationLifetime lifetime)
    {
        (_store, _stopping) = (store, lifetime.ApplicationStopping);
        store.RunChanged += change =>
        {
            foreach (var (watcher, _) in _watchers.Where(pair => pair.Value == change.Run.Id))
                watcher.TryWrite(true);
        };
    }

    /// <summary>The run now and at every poll, until it ends, is deleted, or the service stops.</summary>
    public async IAsyncEnumerable<Run> FollowAsync(Guid id, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var changed = Channel.CreateBounded<bool>(1);
        await using var poll = new Timer(_ => changed.Writer.TryWrite(true), null, Poll, Poll);
        _watchers[changed.Writer] = id;
        try
        {
            while (await _store.ReadAsync(db => db.FindRunAsync(id, cancellation)) is { } run)
            {
                yield return run;
                if (run.HasEnded || _stopping.IsCancellationRequested)
                    yield break;
                await changed.Reader.ReadAsync(cancellation);
            }
        }
        finally
        {
            _watchers.TryRemove(changed.Writer, out _);
        }
    }

    /// <summary>The run once it has ended, or as it stands when patience runs out; null if there is no such run.</summary>
    public async Task<Run?> AwaitEndAsync(Guid id, TimeSpan patience, CancellationToken cancellation)
    {
        var end = _store.Now + patience;
        Run? latest = null;
        await foreach (var run in FollowAsync(id, cancellation))
        {
            latest = run;
            if (_store.Now >= end)
                break;
        }

        return latest;
    }
}
