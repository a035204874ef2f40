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

    /// <summary>Most runs end sooner than this, as do the small pieces of a split. Splitting would only slow them.</summary>
    private static readonly TimeSpan BeforeSplitting = TimeSpan.FromMilliseconds(300);

    /// <summary>A slice gets at least this long before it makes way, so that it achieves something.</summary>
    private static readonly TimeSpan BeforeMakingWay = TimeSpan.FromSeconds(1);

    /// <summary>The time until the next look. It comes early for a new run that idle slots are waiting to share.</summary>
    public static TimeSpan PauseAfter(FarmLoad load)
    {
        if (load.Running.CountBy(part => part.RunId).Any(run => run.Value > 1))
            return ShortPause;
        var untilRipe = load.Running.Where(part => load.Queues.Any(queue => queue.Name == part.Queue && IdleSlots(queue) > 0))
            .Select(part => part.Since + BeforeSplitting - load.TakenAt).Where(wait => wait > TimeSpan.Zero);
        return untilRipe.Select(wait => wait > ShortPause ? wait : ShortPause).Append(UsualPause).Min();
    }

    public static IEnumerable<SplitRequest> RequestsFor(FarmLoad load) => load.Queues.SelectMany(queue =>
    {
        var running = load.Running.Where(part => part.Queue == queue.Name).OrderBy(part => part.Since).ToList();
        var idle = IdleSlots(queue);
        if (idle > 0)
            return ShareOut(idle, running, load.TakenAt);

        var blocked = Math.Min(load.NewRuns.GetValueOrDefault(queue.Name), -idle);
        return running.Where(part => load.TakenAt - part.Since > BeforeMakingWay)
            .Take(blocked).Select(part => new SplitRequest(part.Id, 1, Now: true));
    });

    private static int IdleSlots(QueueView queue) => queue.Slots - queue.Running - queue.Waiting;

    /// <summary>
    /// Deals idle slots to the parts in turn, as long as their runs have room for more. A slice that is too young still
    /// gets its share set aside, or one part would be ground into crumbs just before its siblings could split too.
    /// </summary>
    private static IEnumerable<SplitRequest> ShareOut(int idle, List<RunningPart> running, DateTime now)
    {
        var room = running.GroupBy(part => part.RunId).ToDictionary(
            run => run.Key, run => Pacing.MostParts((now - run.First().RunClockOrigin).TotalSeconds) - run.Count());
        var candidates = running.FindAll(part => now - part.RunClockOrigin >= BeforeSplitting && room[part.RunId] > 0);

        // Parts known to split go before all others, and of those the ones that a proof waits for come first.
        var takers = candidates.Exists(part => part.MaySplit) ? candidates.Where(part => part.MaySplit) : candidates;
        var turns = new Queue<RunningPart>(takers.OrderByDescending(part => part.LowerBound is not null));
        List<RunningPart> dealt = [];
        while (dealt.Count < idle && turns.TryDequeue(out var part))
        {
            if (room[part.RunId]-- <= 0)
                continue;
            dealt.Add(part);
            turns.Enqueue(part);
        }

        return dealt.Where(part => now - part.Since >= BeforeSplitting).CountBy(part => part)
            .Select(share => new SplitRequest(share.Key.Id, 1 + share.Value, IsWorthEnding(share.Key, now)));
    }

    /// <summary>
    /// A part that could not split may only have been too early. It is interrupted again once its run is twice as old, so one
    /// that never can loses just a few handovers.
    /// </summary>
    private static bool IsWorthEnding(RunningPart part, DateTime now) =>
        part.MaySplit || now - part.Since > part.Since - part.RunClockOrigin;
}
