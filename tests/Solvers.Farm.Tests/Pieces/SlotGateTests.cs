using Solvers.Hosting;
using Solvers.Worker;

namespace Solvers.Farm.Tests;

public sealed class SlotGateTests
{
    private readonly SlotGate _gate = new(new FarmSettings { Queues = ["a", "b"], Slots = 1 });

    [Fact]
    public async Task FreedSlot_GoesToTheHighestRank_ThenToTheEarliest()
    {
        using var impatient = new CancellationTokenSource();
        await EnterAsync("a");
        List<Task> waiting = [EnterAsync("a", rank: 1), EnterAsync("a", rank: 3), EnterAsync("a", rank: 1)];
        var gone = _gate.EnterAsync("a", 5, alone: false, impatient.Token);
        await impatient.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => gone);

        foreach (var next in new[] { waiting[1], waiting[0], waiting[2] })
        {
            _gate.Leave("a");
            Assert.Same(next, await Task.WhenAny(waiting).WaitAsync(Eventually.Patience));
            waiting.Remove(next);
            Assert.Equal(1, _gate.Busy("a"));
        }
    }

    [Fact]
    public async Task PartThatMustBeAlone_WaitsForAllQueues_AndKeepsThemAllOut()
    {
        await EnterAsync("a");
        var alone = EnterAsync("b", alone: true);
        var other = EnterAsync("b");
        Assert.Equal((0, TimeSpan.Zero), (_gate.Busy("b"), _gate.IdleFor("b")));

        _gate.Leave("a");
        await alone.WaitAsync(Eventually.Patience);
        var another = EnterAsync("a");
        Assert.Equal((0, 1, false), (_gate.Busy("a"), _gate.Busy("b"), other.IsCompleted));

        _gate.Leave("b");
        await Task.WhenAll(other, another).WaitAsync(Eventually.Patience);
    }

    private Task EnterAsync(string queue, int rank = 0, bool alone = false) =>
        _gate.EnterAsync(queue, rank, alone, CancellationToken.None);
}
