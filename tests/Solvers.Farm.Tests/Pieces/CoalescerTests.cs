using System.Collections.Concurrent;
using Solvers.Storage;

namespace Solvers.Farm.Tests;

/// <summary>Each test holds up a first request, so that those after it pile up.</summary>
public sealed class CoalescerTests
{
    private const string Blocker = "blocker";

    private readonly ConcurrentQueue<string> _groups = new();
    private readonly TaskCompletionSource _blocked = new();
    private readonly TaskCompletionSource _released = new();
    private readonly Coalescer<string, string> _coalescer;

    public CoalescerTests() => _coalescer = new(ServeAsync) { LongestHoldUp = Timeout.InfiniteTimeSpan };

    [Fact]
    public async Task RequestsThatPileUp_ShareAGroup_InTheirOrder()
    {
        var answers = await Task.WhenAll(await PileUpAsync("a1", "b2", "c1", "d3"));

        Assert.Equal(["A1", "B2", "C1", "D3"], answers);
        Assert.Equal([Blocker, "a1 b2 c1 d3"], _groups);
    }

    [Fact]
    public async Task AFaultyRequest_FailsAlone()
    {
        var answers = await PileUpAsync("a1", "faulty", "b2");

        await Assert.ThrowsAsync<InvalidOperationException>(() => answers[1]);
        Assert.Equal(("A1", "B2"), (await answers[0], await answers[2]));
    }

    [Fact]
    public async Task AnOutage_FailsTheGroup_WhichMayHaveCommitted_AndSoIsNotRepeated()
    {
        foreach (var answer in await PileUpAsync("a1", "outage"))
            await Assert.ThrowsAsync<TimeoutException>(() => answer);

        Assert.Equal([Blocker, "a1 outage"], _groups);
    }

    [Fact]
    public async Task ACancelledRequest_IsNeverServed()
    {
        await BlockAsync();
        var cancelled = _coalescer.AskAsync("a1", new CancellationToken(canceled: true));
        var kept = _coalescer.AskAsync("b2", CancellationToken.None);
        _released.SetResult();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        await kept;
        Assert.Equal([Blocker, "b2"], _groups);
    }

    [Fact]
    public async Task AGroupThatHangs_HoldsUpNoOther()
    {
        _coalescer.LongestHoldUp = TimeSpan.FromMilliseconds(1);
        await BlockAsync();

        Assert.Equal("A1", await _coalescer.AskAsync("a1", CancellationToken.None).WaitAsync(Eventually.Patience));
    }

    private Task BlockAsync()
    {
        _ = _coalescer.AskAsync(Blocker, CancellationToken.None);
        return _blocked.Task;
    }

    private async Task<Task<string>[]> PileUpAsync(params string[] requests)
    {
        await BlockAsync();
        Task<string>[] answers = [.. requests.Select(request => _coalescer.AskAsync(request, CancellationToken.None))];
        _released.SetResult();
        return answers;
    }

    private async Task<IReadOnlyList<string>> ServeAsync(IReadOnlyList<string> group)
    {
        _groups.Enqueue(string.Join(' ', group));
        if (group.Contains(Blocker))
        {
            _blocked.SetResult();
            await _released.Task;
        }

        return group.Contains("faulty") ? throw new InvalidOperationException()
            : group.Contains("outage") ? throw new TimeoutException()
            : [.. group.Select(request => request.ToUpperInvariant())];
    }
}
