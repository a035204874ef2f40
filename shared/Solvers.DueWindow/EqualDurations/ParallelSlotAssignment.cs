using Solvers.DueWindow.Model;
using Solvers.DueWindow.Running;

namespace Solvers.DueWindow.EqualDurations;

/// <summary>
/// P3.6: identical machines, equal durations and linear costs, in O(n³ log n). Each width is an assignment, and the best
/// cost is convex in the width. The thesis tries every width, and starts the window too early if zero weights leave gaps.
/// </summary>
internal sealed class ParallelSlotAssignment(Session session) : Programme(session)
{
    public override Demand Demand =>
        new((1 + Math.Log2(Widest - Model.MinWidth + 1)) * Math.Pow(Model.Jobs, 3) / Assignment.StepsPerUnit, 400.0 * Model.Jobs);

    private long Widest => Math.Max(Model.MinWidth, Math.Min(Model.MaxWidth, Model.MeanLoad));

    public override double? Run(long task)
    {
        var least = Convex.Minimise(Model.MinWidth, Widest, Solve).Value;
        return Meter.Stopped ? null : least;
    }

    private double Solve(long width)
    {
        var slots = Enumerable.Range(0, Model.Machines).SelectMany(machine => Assignment.Outside(machine, Model.MeanLoad - width)
            .Concat(Enumerable.Repeat(new Slot(machine, Zone.Inside), (int)Math.Min(width, Model.MeanLoad))));
        return Assignment.Solve(Model, [.. slots], Meter) is { } lanes
            ? Conclude(new Layout(width, Array.ConvertAll(lanes, lane => lane.ToBlock(lane.Early.Count))))
            : double.PositiveInfinity;
    }
}
