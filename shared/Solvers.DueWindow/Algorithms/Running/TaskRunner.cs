using System.Numerics;
using Solvers.Core;
using Solvers.Core.Toolkit;

namespace Solvers.DueWindow.Algorithms.Running;

/// <summary>
/// Runs the tasks of a <see cref="TaskPart"/> on all threads. Tasks share nothing, so they are what workers get first. The shares
/// of one task repeat some of each other's work, so a paused task is cut only for workers that would get nothing else.
/// </summary>
internal static class TaskRunner
{
    /// <summary>1/φ, whose multiples modulo 1 are spread most evenly.</summary>
    private const double GoldenShare = 0.618;

    /// <summary>The part that holds all of a method's tasks.</summary>
    public static Part Whole(TickContext context, DueWindowAlgorithm algorithm) =>
        Whole(context, algorithm, algorithm.DepthFor(context.Model));

    /// <summary>The same, at a given <see cref="TaskedAlgorithm.Depth"/>.</summary>
    public static Part Whole(TickContext context, DueWindowAlgorithm algorithm, int depth) =>
        new TaskPart(algorithm, depth, First: 0, Stride: 1, Paused: []).Encode(context.LowerBound);

    /// <summary>Works on a part. Returns null if a table outgrew the memory.</summary>
    public static PartOutcome? Run(TickContext context, Part part)
    {
        var stored = TaskPart.Decode(part);
        var budget = context.Budget;
        var lead = Create(context, stored);
        var tasks = lead.Tasks;
        var items = stored.Paused.Length + stored.Turns(tasks);
        var fitting = lead.Sizing == Sizing.Dense ? budget.MemoryBytes / Math.Max(1, lead.Demand.Bytes) : budget.Threads;
        if (fitting < 1)
            return null;

        var threads = (int)Math.Min(Math.Min(budget.Threads, items), fitting);
        var scatter = Scatter(tasks);
        var bounds = new double[threads];
        var latest = new (TaskedAlgorithm Programme, long Task)[threads];
        long taken = 0;
        var unfinished = false;
        Crew.Run(threads, (member, failure) =>
        {
            var programme = latest[member].Programme = member == 0 ? lead : Create(context, stored);
            programme.MemoryBytes /= threads;
            bounds[member] = double.PositiveInfinity;
            while (Interlocked.Increment(ref taken) - 1 is var item && item < items)
            {
                (latest[member].Task, programme.Checkpoint) = TaskOf(item);
                if (programme.Run(latest[member].Task) is { } bound)
                    bounds[member] = Math.Min(bounds[member], bound);
                else
                    Volatile.Write(ref unfinished, true);
                programme.Meter.Spend(1);
                programme.Meter.Flush();
                if (Volatile.Read(ref unfinished) || budget.ShouldYield || context.IsProved || failure.IsCancellationRequested)
                    break;
            }
        });

        // At the hard end there is no time to write a table.
        var paused = Array.FindAll(latest, each => each.Programme.IsPaused);
        if (budget.IsExhausted && (unfinished || paused.Length > 0))
            return new PartOutcome(double.PositiveInfinity, [part]);
        if (unfinished)
            return null;
        var untouched = stored with
        {
            First = stored.First + Math.Max(0, taken - stored.Paused.Length) * stored.Stride,
            Paused = stored.Paused[(int)Math.Min(taken, stored.Paused.Length)..],
        };
        var open = HandOn(untouched, paused, tasks, context.SplitInto);
        return new PartOutcome(context.Scale.Publish(bounds.Min()), [.. open.Select(each => each.Encode(context.LowerBound))]);

        (long Task, byte[]? Checkpoint) TaskOf(long item) => item < stored.Paused.Length
            ? (stored.Paused[item].Task, stored.Paused[item].Checkpoint)
            : ((long)((Int128)(stored.First + (item - stored.Paused.Length) * stored.Stride) * scatter % tasks), null);
    }

    private static IEnumerable<TaskPart> HandOn(
        TaskPart untouched, (TaskedAlgorithm Programme, long Task)[] paused, long tasks, int parts)
    {
        var spare = parts - untouched.Paused.Length - untouched.Turns(tasks);
        var shares = paused.SelectMany((each, index) => each.Programme
            .Checkpoints((int)Math.Max(1, (spare + index) / paused.Length))
            .Select(checkpoint => new PausedTask(each.Task, checkpoint)));
        return (untouched with { Paused = [.. shares, .. untouched.Paused] }).Deal(tasks, parts);
    }

    private static TaskedAlgorithm Create(TickContext context, TaskPart part)
    {
        var programme = part.Algorithm.Create!(context);
        programme.Depth = part.Depth;
        return programme;
    }

    /// <summary>
    /// A factor that visits every task once, in golden-ratio order: good widths then come early, and few are read back.
    /// </summary>
    private static long Scatter(long tasks)
    {
        var factor = Math.Max(1, (long)(GoldenShare * tasks));
        while (!BigInteger.GreatestCommonDivisor(factor, tasks).IsOne)
            factor++;
        return factor;
    }
}
