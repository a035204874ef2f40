using System.Diagnostics;

namespace Solvers.Storage;

/// <summary>
/// Serves the requests that pile up during one call to the database together in the next, which costs little more than
/// serving one. A request that finds nothing in progress goes at once.
/// </summary>
/// <param name="serve">
/// Answers a group in its order. If it throws, it must have had no effect, unless the cause is an outage.
/// </param>
internal sealed class Coalescer<TRequest, TAnswer>(Func<IReadOnlyList<TRequest>, Task<IReadOnlyList<TAnswer>>> serve)
{
    private const int LargestGroup = 64;

    private readonly Lock _gate = new();
    private readonly List<Waiter> _waiting = [];
    private bool _isServing;

    /// <summary>After this long the next group starts anyway, so that a large write or a held lock delays no others.</summary>
    public TimeSpan LongestHoldUp { get; set; } = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// A request that is cancelled while it waits is dropped. One whose group has started may still take effect.
    /// </summary>
    public Task<TAnswer> AskAsync(TRequest request, CancellationToken cancellation)
    {
        var waiter = new Waiter(request, Activity.Current, cancellation);
        lock (_gate)
        {
            _waiting.Add(waiter);
            if (!_isServing)
                _isServing = ThreadPool.UnsafeQueueUserWorkItem(self => _ = self.ServeAllAsync(), this, preferLocal: false);
        }

        return waiter.Answer.Task.WaitAsync(cancellation);
    }

    private async Task ServeAllAsync()
    {
        while (TakeGroup() is [_, ..] group)
        {
            // SQLite's calls block although they look asynchronous, so the group needs a task of its own.
            await Task.Run(() => ServeAsync(group)).WaitAsync(LongestHoldUp)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private List<Waiter> TakeGroup()
    {
        lock (_gate)
        {
            _waiting.RemoveAll(waiter => waiter.Cancellation.IsCancellationRequested);
            var group = _waiting[..Math.Min(LargestGroup, _waiting.Count)];
            _waiting.RemoveRange(0, group.Count);
            _isServing = group.Count > 0;
            return group;
        }
    }

    private async Task ServeAsync(List<Waiter> group)
    {
        // A statement can be in only one trace.
        Activity.Current = group[0].Span;
        try
        {
            foreach (var (waiter, answer) in group.Zip(await serve(group.ConvertAll(waiter => waiter.Request))))
                waiter.Answer.SetResult(answer);
        }
        catch (Exception exception) when (group.Count == 1 || DatabaseFailure.IsOutage(exception))
        {
            group.ForEach(waiter => waiter.Answer.SetException(exception));
        }
        catch (Exception)
        {
            // Some request is at fault, and only that one may fail.
            foreach (var waiter in group)
                await ServeAsync([waiter]);
        }
    }

    private sealed record Waiter(TRequest Request, Activity? Span, CancellationToken Cancellation)
    {
        public TaskCompletionSource<TAnswer> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
