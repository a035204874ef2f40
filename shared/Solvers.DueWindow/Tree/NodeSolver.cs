using Solvers.DueWindow.Bounds;
using Solvers.DueWindow.General;
using Solvers.DueWindow.Model;
using Solvers.DueWindow.Running;

namespace Solvers.DueWindow.Tree;

/// <summary>What became of a node.</summary>
/// <param name="Open">What is still open of it.</param>
/// <param name="Closed">A bound on the rest.</param>
/// <param name="Hint">A layout that its relaxation suggests, for local search to polish.</param>
internal readonly record struct NodeOutcome(Node[] Open, double Closed = double.PositiveInfinity, Layout? Hint = null);

/// <summary>Bounds a node and splits it. One object serves one thread.</summary>
internal sealed class NodeSolver(Session session, CoarseGrid grid, Meter meter)
{
    private readonly PathFinder _finder = new(grid, session.Kernel, meter);
    private readonly VolumeAscent _ascent = new(session, meter);
    private readonly bool _timingIsExact = Timing.IsExact(session.Model);

    /// <summary>Works on a node for about this much work.</summary>
    public NodeOutcome Solve(Node node, Layout best, double work)
    {
        var model = session.Model;
        var restrictions = node.Restrict(model, grid);
        var relaxation = new Relaxation(session, grid, _finder, restrictions);
        meter.Add(5 + 0.3 * model.Jobs * relaxation.DistinctMachines.Count() + 0.005 * (grid.MaxLead + grid.MaxWidth));
        var multipliers = node.Multipliers.Length > 0 ? [.. node.Multipliers] : VolumeAscent.Guess(model, best);
        var step = node.Step > 0 ? node.Step : VolumeAscent.FirstStep;
        var (bound, rising) = _ascent.Climb(relaxation, multipliers, ref step, node.Decisions.Length == 0, work);
        var kept = Array.ConvertAll(multipliers, each => (float)Math.Clamp(each, float.MinValue, float.MaxValue));
        node = new Node(node.Decisions, Math.Max(node.Bound, bound), kept);
        if (node.Bound >= session.Cutoff)
            return new NodeOutcome([], node.Bound);
        if (rising)
            return new NodeOutcome([node with { Step = step }], Hint: meter.Stopped ? null : Round(relaxation));

        var branching = new Branching(model, session.Sides, restrictions, relaxation);
        var branches = branching.OnAnything(session.Objective - node.Bound);
        if (branches is null)
        {
            var timing = new Timing(model, branching.Sequences(), restrictions.Zones);
            var layout = timing.Best();
            meter.Add(timing.Work);
            if (layout is not null)
                session.Offer(layout);
            if (layout is null || _timingIsExact)
                return new NodeOutcome([], Math.Max(node.Bound, layout?.Cost(model) ?? double.PositiveInfinity));

            // With one window left the relaxation is exact, unless its grid is coarse: then its bound is all there is.
            branches = branching.OnWindow(double.MinValue);
        }

        if (branches is null)
            return new NodeOutcome([], node.Bound);
        Node[] children = [.. branches.Select(branch => node with { Decisions = [.. node.Decisions, branch] })];
        return new NodeOutcome(children, Hint: Round(relaxation));
    }

    /// <summary>Puts each job in the zone in which the relaxed paths had it most often.</summary>
    private Layout Round(Relaxation relaxation)
    {
        var model = session.Model;
        Zone[] zones =
            [.. Enumerable.Range(0, model.Jobs).Select(job => Branching.Zones.MaxBy(zone => relaxation.Share(job, zone)))];
        meter.Add(0.2 * model.Jobs);
        var width = Math.Min(model.MaxWidth, grid.WidthTicks((int)Math.Round(relaxation.Width.Mean)));
        return Construction.Arrange(model, session.Sides, zones, width);
    }
}
