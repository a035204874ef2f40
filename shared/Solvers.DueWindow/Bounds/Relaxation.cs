using System.Numerics;
using Solvers.DueWindow.Model;
using Solvers.DueWindow.Running;

namespace Solvers.DueWindow.Bounds;

/// <summary>
/// The Lagrangian relaxation of one node: the rule that each job runs exactly once is priced by a multiplier, and the
/// machines then choose their paths on their own. It also keeps a running average of those paths, to branch on.
/// </summary>
internal sealed class Relaxation
{
    private const int ZoneCount = 4;
    private readonly Session _session;
    private readonly CoarseGrid _grid;
    private readonly PathFinder _finder;
    private readonly Restrictions _node;
    private readonly WindowPrices _prices;
    private readonly double[] _shares;

    // Equally fast machines with no jobs of their own take the same path, and form one group.
    private readonly List<(PathGraph Graph, int Machines, MachinePath Path)> _groups = [];

    public Relaxation(Session session, CoarseGrid grid, PathFinder finder, Restrictions node)
    {
        (_session, _grid, _finder, _node) = (session, grid, finder, node);
        _prices = new WindowPrices(session.Model, grid, node);
        _shares = new double[ZoneCount * session.Model.Jobs];
        var used = node.Machine.ToHashSet();
        var machines = Enumerable.Range(0, session.Model.Machines);
        foreach (var group in machines.GroupBy(k => used.Contains(k) ? -k : session.Model.Speed[k]))
            _groups.Add((new PathGraph(grid, session.Sides, node, group.First()), group.Count(), new MachinePath()));
    }

    /// <summary>One machine from each set of interchangeable ones.</summary>
    public IEnumerable<int> DistinctMachines => _groups.Select(group => group.Graph.Machine);

    /// <summary>How the paths' starts vary.</summary>
    public Spread Lead { get; } = new();

    public Spread Width { get; } = new();

    /// <summary>The average amount by which the paths underpay for their own windows.</summary>
    public double Shortfall { get; private set; }

    /// <summary>How often a job was in a zone, on average.</summary>
    public double Share(int job, Zone zone) => _shares[ZoneCount * job + BitOperations.Log2((uint)zone)];

    /// <summary>The window's cost for a start and a width, in cells.</summary>
    public double WindowCost(double lead, double width) => _prices.Cost((int)lead, (int)width);

    /// <summary>A lower bound on the node. Fills in each job's missing visits, which are a subgradient.</summary>
    public double Evaluate(double[] multipliers, double[] missing)
    {
        double bound = 0, size = 0;
        for (var job = 0; job < multipliers.Length; job++)
        {
            missing[job] = _grid.Length[0][job] > 0 ? 1 : 0;
            bound += missing[job] * multipliers[job];
            size += Math.Abs(multipliers[job]);
        }

        foreach (var (graph, machines, path) in _groups)
        {
            var cost = _finder.Find(graph, _node.Width, _prices, multipliers, path);
            if (double.IsPositiveInfinity(cost))
                return cost;
            foreach (var (job, _) in path.Visits)
                missing[job] -= machines;
            bound += machines * cost;
            size += machines * (Math.Abs(cost) + _prices.ByLead[path.Lead]);
        }

        // Large terms cancel here, so the bound gives way by more than all their rounding.
        return bound - 1e-15 * (multipliers.Length + 100) * size;
    }

    /// <summary>Blends the last paths into the averages.</summary>
    public void Average(double weight)
    {
        foreach (ref var share in _shares.AsSpan())
            share *= 1 - weight;
        Lead.Fade(weight);
        Width.Fade(weight);
        Shortfall *= 1 - weight;
        foreach (var (_, machines, path) in _groups)
        {
            foreach (var (job, zone) in path.Visits)
                _shares[ZoneCount * job + BitOperations.Log2((uint)zone)] += weight * machines;
            var part = weight * machines / _session.Model.Machines;
            Lead.Add(Math.Max(path.Lead, _node.Lead.Low), part);
            Width.Add(path.Width, part);
            Shortfall += part * _prices.Shortfall(path.Lead, path.Width);
        }
    }

    /// <summary>Offers the last paths as a schedule. They must miss no job and repeat none.</summary>
    public void OfferPaths()
    {
        var model = _session.Model;
        var blocks = Array.ConvertAll(model.Speed, _ => new Block(0, []));
        var absent = Enumerable.Range(0, model.Jobs).Where(job => _grid.Length[0][job] == 0);
        foreach (var (graph, _, path) in _groups)
        {
            var early = path.Visits.Where(visit => visit.Zone == Zone.Early).Select(visit => visit.Job).Reverse().ToList();
            var start = path.Pivot * _grid.Factor - early.Sum(job => model.Time(job, graph.Machine));
            var later = path.Visits.Select(visit => visit.Job).Reverse().Skip(early.Count);
            int[] jobs = [.. early, .. graph.Machine == 0 ? absent : [], .. later];
            blocks[graph.Machine] = new Block(Math.Max(start, -model.Start ?? start), jobs);
        }

        _session.Offer(new Layout(_grid.WidthTicks(_groups.Max(group => group.Path.Width)), blocks));
    }
}
