using Solvers.Contracts;

namespace Solvers.Slicing;

/// <summary>
/// Keeps every slot busy and every new run moving. With idle slots it asks running parts to split; with new runs waiting
/// it asks the oldest slices to end. Requests state a target, so replicas that all send them do no harm.
/// </summary>
internal static class Balancing
{
    /// <summary>The time between two looks at the farm, each of which costs three queries.</summary>
    public static readonly TimeSpan UsualPause = TimeSpan.FromMilliseconds(250);

    /// <summary>The parts of a split run end at any time, and each leaves a slot idle until the next look.</summary>
    private static readonly TimeSpan ShortPause = TimeSpan.FromMilliseconds(100);

    /// <summary>Most runs end sooner than this, and splitting them would only slow them down.</summary>
    private static readonly TimeSpan BeforeSplitting = TimeSpan.FromMilliseconds(300);

    /// <summary>A slice gets at least this long before it makes way, so that it achieves something.</summary>
    private static readonly TimeSpan BeforeMakingWay = TimeSpan.FromSeconds(1);

    public static TimeSpan PauseAfter(FarmLoad load) =>
        load.Running.CountBy(part => part.RunId).Any(run => run.Value > 1) ? ShortPause : UsualPause;

    public static IEnumerable<SplitRequest> RequestsFor(FarmLoad load) => load.Queues.SelectMany(queue =>
    {
        var running = load.Running.Where(part => part.Queue == queue.Name).OrderBy(part => part.Since).ToList();
        var idle = queue.Slots - queue.Running - queue.Waiting;
        if (idle > 0)
            return ShareOut(idle, running, load.TakenAt);

        var blocked = Math.Min(load.NewRuns.GetValueOrDefault(queue.Name), -idle);
        return running.Where(part => load.TakenAt - part.Since > BeforeMakingWay)
            .Take(blocked).Select(part => new SplitRequest(part.Id, 1, Now: true));
    });

    /// <summary>Deals idle slots to the parts in turn, as long as their runs have room for more.</summary>
    private static IEnumerable<SplitRequest> ShareOut(int idle, List<RunningPart> running, DateTime now)
    {
        var room = running.GroupBy(part => part.RunId).ToDictionary(
            run => run.Key, run => Pacing.MostParts((now - run.First().RunClockOrigin).TotalSeconds) - run.Count());
        var ripe = running.FindAll(part => now - part.Since > BeforeSplitting && room[part.RunId] > 0);

        // Parts known to split go before all others, and of those the ones that a proof waits for come first.
        var takers = ripe.Exists(part => part.MaySplit) ? ripe.Where(part => part.MaySplit) : ripe;
        var turns = new Queue<RunningPart>(takers.OrderByDescending(part => part.LowerBound is not null));
        List<RunningPart> dealt = [];
        while (dealt.Count < idle && turns.TryDequeue(out var part))
        {
            if (room[part.RunId]-- <= 0)
                continue;
            dealt.Add(part);
            turns.Enqueue(part);
        }

        return dealt.CountBy(part => part).Select(share => new SplitRequest(share.Key.Id, 1 + share.Value, share.Key.MaySplit));
    }
}
