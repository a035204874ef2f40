using Solvers.DueWindow.Model;

namespace Solvers.DueWindow.Bounds;

/// <summary>A job's turn in the path, with the cells in which it may end.</summary>
/// <param name="Job">The job.</param>
/// <param name="Length">Its cells.</param>
/// <param name="Low">The first cell.</param>
/// <param name="Count">The number of cells.</param>
/// <param name="Forced">Whether the path must take it.</param>
/// <param name="Bits">Where its bits for reading back start.</param>
internal readonly record struct Layer(int Job, int Length, int Low, int Count, bool Forced, int Bits);

/// <summary>The layers of one zone, and the jobs that follow them in any order.</summary>
internal sealed record Stage(Zone Zone, Layer[] Layers, int[] Unordered);

/// <summary>The graph of one machine's paths in one node. It stays the same while the multipliers change.</summary>
internal sealed class PathGraph
{
    private readonly Restrictions _node;
    private readonly CoarseGrid _grid;

    public PathGraph(CoarseGrid grid, Sides sides, Restrictions node, int machine)
    {
        (_grid, _node, Machine, Length) = (grid, node, machine, grid.Length[machine]);
        var (origin, longest) = (grid.Origin, grid.Longest);

        // Jobs are packed towards the window, so each ends within the work that can lie between, plus one job across the edge.
        var (early, looseEarly) = Split(Enumerable.Reverse(sides.Early.Outwards), Zone.Early, sides.Early.IsOrdered);
        var nearer = early.Concat(looseEarly).Sum(job => (long)Length[job]) + longest;
        Lead = (int)Math.Min(node.Lead.High, nearer);
        Early = new(Zone.Early, [.. early.Select(job => LayerOf(job, origin - Math.Min(Lead - Length[job], nearer -= Length[job]), origin - 1))], looseEarly);

        var inside = Split(sides.LongestFirst, Zone.Inside, ordered: true).Layered;
        long work = 0;
        Inside = new(Zone.Inside, [.. inside.Select(job => LayerOf(job, origin, origin + Math.Min(node.Width.High, work += Length[job])))], []);

        var (tardy, looseTardy) = Split(sides.Tardy.Outwards, Zone.Tardy, sides.Tardy.IsOrdered);
        Tardiness = (int)Math.Min(grid.MaxTardiness(node.Width.Low), tardy.Concat(looseTardy).Sum(job => (long)Length[job]) + longest);
        work = longest;
        Tardy = new(Zone.Tardy, [.. tardy.Select(job => LayerOf(job, Length[job], Math.Min(Tardiness, work += Length[job])))], looseTardy);

        // On a coarse grid a job can be tardy and yet end in the window's last cell.
        var across = Split(sides.LongestFirst, Zone.Across, ordered: true).Layered;
        int[] forced = [.. across.Where(node.IsPlaced)];
        IsEmpty = forced.Length > 1;
        Across = new(Zone.Across, [.. (forced.Length > 0 ? forced : across).Select(job => LayerOf(job, grid.Factor == 1 ? 1 : 0, Math.Min(Tardiness, Length[job] - 1)))], []);
    }

    public int Machine { get; }

    public int[] Length { get; }

    /// <summary>The most cells before the window in which the path may start.</summary>
    public int Lead { get; }

    /// <summary>The most cells after the window in which it may end.</summary>
    public int Tardiness { get; }

    /// <summary>Whether two jobs must both lie across the window's end.</summary>
    public bool IsEmpty { get; }

    public Stage Early { get; }

    public Stage Inside { get; }

    public Stage Across { get; }

    public Stage Tardy { get; }

    /// <summary>The bytes that all layers' bits take.</summary>
    public int Bytes { get; private set; }

    private (int[] Layered, int[] Unordered) Split(IEnumerable<int> usual, Zone zone, bool ordered)
    {
        int[] jobs = [.. _node.InOrder(usual, Machine, zone).Where(job => _grid.Length[0][job] > 0)];
        var pinned = ordered ? jobs.Length : jobs.Count(_node.Pinned.Contains);
        return jobs.Length - pinned <= 1 ? (jobs, []) : (jobs[..pinned], jobs[pinned..]);
    }

    private Layer LayerOf(int job, long low, long high)
    {
        var count = (int)Math.Max(0, high - low + 1);
        var layer = new Layer(job, Length[job], (int)low, count, _node.IsPlaced(job), Bytes);
        Bytes += Tables.RowKernel.BytesFor(count);
        return layer;
    }
}
