using Solvers.DueWindow.Bounds;
using Solvers.DueWindow.Model;

namespace Solvers.DueWindow.Tree;

/// <summary>
/// Chooses how to split a node, from the average of its relaxed paths: on the window if the machines disagree about it, else
/// on a job that is torn between zones, else on whatever is still open. Every rule's branches cover the whole node.
/// </summary>
internal sealed class Branching(TickModel model, Sides sides, Restrictions node, Relaxation relaxation)
{
    /// <summary>The single zones, in order of time.</summary>
    public static Zone[] Zones { get; } = [Zone.Early, Zone.Inside, Zone.Across, Zone.Tardy];

    /// <summary>The branches, or null if every job has its machine and its place in the sequence.</summary>
    public Decision[]? OnAnything(double gap) => OnWindow(0.1 * gap) ?? OnTornJob() ?? OnOpenJob() ?? OnOrder();

    /// <summary>Splits the range on which the bound loses most, if it loses more than a threshold.</summary>
    public Decision[]? OnWindow(double threshold)
    {
        var (lead, width) = (relaxation.Lead, relaxation.Width);
        var (leadLoss, widthLoss) = (0.0, relaxation.Shortfall);
        if (model.Machines > 1)
        {
            leadLoss += lead.Deviation * Slope(node.Lead, cells => relaxation.WindowCost(cells, width.Mean));
            widthLoss += width.Deviation * Slope(node.Width, cells => relaxation.WindowCost(lead.Mean, cells));
        }

        leadLoss = model.StartIsPriced && node.Lead.Low < node.Lead.High ? leadLoss : double.NegativeInfinity;
        widthLoss = node.Width.Low < node.Width.High ? widthLoss : double.NegativeInfinity;
        return !(Math.Max(leadLoss, widthLoss) > threshold) ? null
            : leadLoss > widthLoss ? Split(Choice.Lead, node.Lead, lead.Mean)
            : Split(Choice.Width, node.Width, width.Mean);
    }

    /// <summary>The sequences of a node in which nothing about the jobs is open.</summary>
    public int[][] Sequences() =>
        [.. Enumerable.Range(0, model.Machines).Select(k => Zones.SelectMany(zone => InOrder(k, zone)).ToArray())];

    private static double Slope(CellRange range, Func<int, double> cost) =>
        (cost(range.High) - cost(range.Low)) / Math.Max(1, range.High - range.Low);

    private static Decision[] Split(Choice choice, CellRange range, double mean)
    {
        // Never too near an end, so that the depth stays logarithmic.
        var margin = (range.High - range.Low) / 8;
        var last = Math.Clamp((int)Math.Ceiling(mean - 1e-6) - 1, range.Low + margin, range.High - 1 - margin);
        return [new(choice, range.Low, last), new(choice, last + 1, range.High)];
    }

    private IEnumerable<int> InOrder(int machine, Zone zone) => node.InOrder(sides, machine, zone);

    private Decision[]? OnTornJob()
    {
        var (best, branches) = (0.0, (Decision[]?)null);
        for (var job = 0; job < model.Jobs; job++)
        {
            foreach (var zone in Zones)
            {
                var doubt = 0.5 - Math.Abs(relaxation.Share(job, zone) - 0.5);
                var score = doubt * model.Work[job];
                if (doubt > 0.05 && score > best && (node.Zones[job] & zone) != 0 && node.Zones[job] != zone)
                    (best, branches) = (score, OnZone(job, zone));
            }
        }

        return branches;
    }

    private Decision[]? OnOpenJob()
    {
        var job = sides.LongestFirst.FirstOrDefault(each => !node.IsPlaced(each), -1);
        return job < 0 ? null
            : node.HasOneZone(job)
                ? [.. relaxation.DistinctMachines.Select(machine => new Decision(Choice.Machine, job, machine))]
            : OnZone(job, Zones.Where(zone => (node.Zones[job] & zone) != 0).MaxBy(zone => relaxation.Share(job, zone)));
    }

    private Decision[] OnZone(int job, Zone zone) =>
        [new(Choice.Zones, job, (int)(node.Zones[job] & ~zone)), new(Choice.Zones, job, (int)zone)];

    private Decision[]? OnOrder() => Enumerable.Range(0, model.Machines)
        .SelectMany(k => Zones.Where(zone => !sides.IsOrdered(zone)).Select(zone => InOrder(k, zone)))
        .Select(jobs => jobs.Except(node.Pinned).Select(job => new Decision(Choice.Pin, job)).ToArray())
        .FirstOrDefault(branches => branches.Length > 1);
}
