using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.DueWindow.Planning;

namespace Solvers.DueWindow.Running;

/// <summary>
/// Runs a programme's tasks on all threads. A part is every k-th turn from some turn on, so it splits evenly however the
/// tasks' sizes drift, and it yields only between tasks, so no work is done twice.
/// </summary>
internal static class TaskRunner
{
    public const string Kind = "tasks";
    private const long Version = 1;

    /// <summary>The part that holds all of a method's tasks.</summary>
    public static Part Whole(Session session, Method method) => Encode(session, method, 0, 1);

    public static Method MethodOf(Part part) => Methods.Named(Encoding.UTF8.GetString(part.Data.AsSpan(3 * sizeof(long))));

    /// <summary>Works on a part. Returns null if a table outgrew the memory.</summary>
    public static PartOutcome? Run(Session session, Part part)
    {
        var numbers = MemoryMarshal.Cast<byte, long>(part.Data);
        if (numbers[0] != Version)
            throw new NotSupportedException($"This part has version {numbers[0]}, but this solver reads version {Version}.");
        var (first, stride, method, budget) = (numbers[1], numbers[2], MethodOf(part), session.Budget);
        var lead = method.Create!(session);
        var tasks = lead.Tasks;
        var turns = (tasks - first + stride - 1) / stride;
        var fitting = lead.Sizing == Sizing.Dense ? budget.MemoryBytes / Math.Max(1, lead.Demand.Bytes) : budget.Threads;
        if (fitting < 1)
            return null;

        var threads = (int)Math.Min(Math.Min(budget.Threads, turns), fitting);
        var scatter = Scatter(tasks);
        var bounds = new double[threads];
        long taken = 0;
        var unfinished = false;
        Crew.Run(threads, (member, failure) =>
        {
            var programme = member == 0 ? lead : method.Create(session);
            programme.MemoryBytes /= threads;
            bounds[member] = double.PositiveInfinity;
            while (Interlocked.Increment(ref taken) - 1 is var turn && turn < turns)
            {
                if (programme.Run((long)((Int128)(first + turn * stride) * scatter % tasks)) is { } bound)
                    bounds[member] = Math.Min(bounds[member], bound);
                else
                    Volatile.Write(ref unfinished, true);
                programme.Meter.Add(1);
                programme.Meter.Flush();
                if (Volatile.Read(ref unfinished) || budget.ShouldYield || session.IsProved || failure.IsCancellationRequested)
                    break;
            }
        });

        if (unfinished)
            return budget.IsExhausted ? new PartOutcome(double.PositiveInfinity, [part]) : null;
        var pieces = (int)Math.Clamp(turns - taken, 0, session.Context.SplitInto);
        return new PartOutcome(
            session.Scale.Publish(bounds.Min()),
            [.. Enumerable.Range(0, pieces)
                .Select(piece => Encode(session, method, first + (taken + piece) * stride, stride * pieces))]);
    }

    private static Part Encode(Session session, Method method, long first, long stride) => new(
        Kind,
        [.. MemoryMarshal.AsBytes<long>([Version, first, stride]), .. Encoding.UTF8.GetBytes(method.Info.Name)],
        session.LowerBound);

    /// <summary>
    /// A factor that visits every task once, in golden-ratio order: good widths then come early, and few are read back.
    /// </summary>
    private static long Scatter(long tasks)
    {
        var factor = Math.Max(1, (long)(0.618 * tasks));
        while (!BigInteger.GreatestCommonDivisor(factor, tasks).IsOne)
            factor++;
        return factor;
    }
}
