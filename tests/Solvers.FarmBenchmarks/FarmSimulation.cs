using Solvers.Core.Toolkit;

namespace Solvers.FarmBenchmarks;

/// <summary>What was measured of one run.</summary>
/// <param name="WorkSeconds">The total length of its slices on one worker.</param>
/// <param name="WorkPerDoubling">That total on two workers over that on one. It is assumed to recur at every doubling.</param>
/// <param name="HandoverSeconds">
/// The time between slices. All of it is assumed to hold the run's lock, which is pessimistic.
/// </param>
internal sealed record FarmModel(double WorkSeconds, double WorkPerDoubling, double HandoverSeconds);

/// <summary>
/// Plays the farm's rules on one run: five-second slices, a balancer that looks four times a second and splits parts older
/// than 0.3 s, and handovers one at a time. It assumes that any part can be split, into pieces of exponentially random size.
/// </summary>
internal static class FarmSimulation
{
    private const double Step = 0.005;
    private const double Slice = 5;
    private const int StepsPerLook = 50;
    private const double BeforeSplitting = 0.3;

    public static (double SpeedUp, string LargestLoss) Run(FarmModel model, int workers)
    {
        var random = new SeededRandom(workers);
        var work = model.WorkSeconds * Math.Pow(model.WorkPerDoubling, Math.Log2(workers));
        List<(double Left, double Since)> running = [(work, 0)];
        var handingOver = new Queue<(double ReadyAt, double Left, int Into)>();
        double now = 0, lockFreeAt = 0, idle = 0, atLock = 0;
        for (var step = 1; running.Count + handingOver.Count > 0; step++, now += Step)
        {
            while (handingOver.TryPeek(out var next) && next.ReadyAt <= now)
            {
                handingOver.Dequeue();
                var weights = Enumerable.Range(0, next.Left > 0 ? next.Into : 0)
                    .Select(_ => -Math.Log(1 - random.NextDouble())).ToList();
                var total = weights.Sum();
                running.AddRange(weights.Select(weight => (next.Left * weight / total, now)));
            }

            var reserved = handingOver.Sum(part => part.Into);
            var free = workers - running.Count - reserved;
            (idle, atLock) = (idle + free * Step, atLock + reserved * Step);
            var takers = step % StepsPerLook == 0 ? Math.Min(free, running.Count(part => now - part.Since > BeforeSplitting)) : 0;

            // The list is in order of age, so the parts that the balancer picks come first.
            var kept = 0;
            for (var i = 0; i < running.Count; i++)
            {
                var (left, since) = (running[i].Left - Step, running[i].Since);
                var into = i < takers ? 1 + free / takers + (i < free % takers ? 1 : 0) : 1;
                if (left > 0 && into == 1 && now - since < Slice)
                    running[kept++] = (left, since);
                else
                    handingOver.Enqueue((lockFreeAt = Math.Max(lockFreeAt, now) + model.HandoverSeconds, left, into));
            }

            running.RemoveRange(kept, running.Count - kept);
        }

        (string Name, double Seconds)[] losses =
            [("extra work", work - model.WorkSeconds), ("waiting for a split", idle), ("the run's lock", atLock)];
        return (model.WorkSeconds / now, losses.MaxBy(loss => loss.Seconds).Name);
    }
}
