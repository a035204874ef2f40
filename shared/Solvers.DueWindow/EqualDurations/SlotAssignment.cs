using Solvers.DueWindow.Model;
using Solvers.DueWindow.Running;

namespace Solvers.DueWindow.EqualDurations;

/// <summary>
/// P3.5: one machine, equal durations and linear costs, as one assignment in O(n³). The slots inside the least width are
/// free, and each further one costs a tick of width. On a tie the thesis reads back a window that is too narrow.
/// </summary>
internal sealed class SlotAssignment(Session session) : Programme(session)
{
    public override Demand Demand => new(Math.Pow(Model.Jobs, 3) / Assignment.StepsPerUnit, 200.0 * Model.Jobs);

    public override double? Run(long task)
    {
        var inside = Enumerable.Range(0, (int)Math.Min(Model.MaxWidth, Model.Jobs))
            .Select(k => new Slot(0, Zone.Inside, Price: k < Model.MinWidth ? 0 : Model.WidthRate));
        return Assignment.Solve(Model, [.. inside, .. Assignment.Outside(0, Model.Jobs - Model.MinWidth)], Meter) is [var lane]
            ? Conclude(new Layout(Math.Max(Model.MinWidth, lane.Inside.Count), [lane.ToBlock(lane.Early.Count)]))
            : null;
    }
}
