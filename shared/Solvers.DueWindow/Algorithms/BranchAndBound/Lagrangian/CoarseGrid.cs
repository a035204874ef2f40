using Solvers.DueWindow.Model;

namespace Solvers.DueWindow.Algorithms.BranchAndBound.Lagrangian;

/// <summary>One side's costs by cell: job j pays Scale[j]·Table[j][cell] + Amount[j]. Jobs share tables where they can.</summary>
internal sealed record SideCosts(double[][] Table, double[] Scale, double[] Amount);

/// <summary>
/// The time axis of the relaxation, in cells of <see cref="Factor"/> ticks. Lengths and times are rounded down, limits up, and
/// a cell costs what its cheapest tick does, so every schedule maps to one that costs no more.
/// </summary>
internal sealed class CoarseGrid
{
    /// <summary>About a tenth of a second for one pass.</summary>
    private const double MostCells = 4e8;

    /// <summary>A time-indexed side needs more passes.</summary>
    private const double MostUnorderedCells = MostCells / 4;

    /// <summary>An ordered side's jobs reach half of its cells, on average.</summary>
    private const double OrderedCost = 0.5;

    /// <summary>A pass also sweeps its rows for idle time and the window's width, which is worth this many jobs.</summary>
    private const double RowsBesideJobs = 30;

    /// <summary>
    /// The cells for each pair of jobs up to which exact ticks pay: larger trees have more to lose by rounding.
    /// </summary>
    private const double ExactCellsPerPair = 2e4;

    /// <summary>A grid this small is always exact.</summary>
    private const double LeastExactCells = 2e6;

    /// <summary>The same where only exact ticks can end in a proof.</summary>
    private const double LeastExactCellsForInexactLeaves = 5e7;

    /// <summary>Once ticks are rounded, a tenth of the cells loses little more.</summary>
    private const double CoarseCellsPerPair = 2e3;

    /// <summary>A pass over fewer cells is no quicker.</summary>
    private const double LeastCoarseCells = 2e5;

    /// <summary>How many vector cells one cell of a side without a known order is worth.</summary>
    private const double UnorderedCost = 12;

    /// <summary>Evaluating a cost for a table.</summary>
    private const double WorkPerCell = 0.01;

    private readonly TickModel _model;

    public CoarseGrid(TickModel model, long factor)
    {
        _model = model;
        Factor = factor;
        Length = new int[model.Machines][];
        for (var k = 0; k < Length.Length; k++)
        {
            Length[k] = k > 0 && model.Speed[k] == model.Speed[k - 1]
                ? Length[k - 1]
                : [.. Enumerable.Range(0, model.Jobs).Select(job => (int)(model.Time(job, k) / factor))];
        }

        Longest = Math.Max(1, Length[^1].Max());
        MaxLead = Up(model.MaxLead);

        // A least width beyond the reach holds every job, and need not be laid out in full.
        MinWidth = Up(Math.Min(model.MinWidth, model.Reach));
        MaxWidth = Up(Math.Min(model.MaxWidth, model.Reach));
        Origin = Math.Max(MaxLead, Longest);
        Early = Tabulate(model.Early, Origin, cell => Ticks(Origin - cell));
        Tardy = Tabulate(model.Tardy, MaxTardiness(MinWidth) + 1, cell => Math.Max(1, cell * factor));
    }

    public long Factor { get; }

    /// <summary>The work that its tables took.</summary>
    public double Work => WorkPerCell * Early.Table.Concat(Tardy.Table).Distinct().Sum(table => (double)table.Length);

    /// <summary>
    /// The cells of each job on each machine. A job of none on the fastest machine is left out of the relaxation.
    /// </summary>
    public int[][] Length { get; }

    public int Longest { get; }

    public int MaxLead { get; }

    public int MinWidth { get; }

    public int MaxWidth { get; }

    /// <summary>The cell of the window's start, in rows that cover the time before the window's end.</summary>
    public int Origin { get; }

    /// <summary>By the cell in which a job ends, below <see cref="Origin"/>.</summary>
    public SideCosts Early { get; }

    /// <summary>By the cells from the window's end to the job's.</summary>
    public SideCosts Tardy { get; }

    /// <summary>The finest grid on which one pass is quick; 0 if most jobs would vanish on it, or memory is too short.</summary>
    public static long FactorFor(TickModel model, ZoneOrders orders, double memoryBytes, bool leavesAreExact)
    {
        double Weight(SideOrder side) => side.IsOrdered ? OrderedCost : UnorderedCost;
        var jobs = (double)model.Jobs;
        var width = Math.Min(model.MaxWidth, model.Reach);
        var cells = model.Speed.Distinct().Count()
            * (jobs + RowsBesideJobs)
            * (model.MaxLead * Weight(orders.Early) + width + model.Longest + model.Reach * Weight(orders.Tardy));
        var most = Math.Min(orders.AreOrdered ? MostCells : MostUnorderedCells, memoryBytes / 2);

        // Rounding costs a gap that the tree must close, and only exact leaves let it finish, so exact ticks are worth much.
        var leastExact = leavesAreExact ? LeastExactCells : LeastExactCellsForInexactLeaves;
        var exact = Math.Min(most, Math.Max(ExactCellsPerPair * jobs * jobs, leastExact));
        var coarse = Math.Min(most, Math.Max(CoarseCellsPerPair * jobs * jobs, LeastCoarseCells));
        var factor = cells <= exact ? 1 : Math.Ceiling(cells / coarse);
        return factor == 1 || model.Total / jobs > 2 * factor ? (long)factor : 0;
    }

    /// <summary>The fewest ticks that round up to this many cells.</summary>
    public long Ticks(int cells) => cells == 0 ? 0 : (cells - 1) * Factor + 1;

    public long WidthTicks(int cells) => Math.Max(_model.MinWidth, Ticks(cells));

    /// <summary>The most cells after a window of at least this width in which a job needs to end.</summary>
    public int MaxTardiness(int width) => (int)(Math.Max(0, _model.Reach - WidthTicks(width)) / Factor);

    private int Up(long ticks) => (int)((ticks + Factor - 1) / Factor);

    private static SideCosts Tabulate(TickCost[] costs, int cells, Func<int, long> ticksAt)
    {
        double[] distances = [.. Enumerable.Range(0, cells).Select(cell => (double)ticksAt(cell))];
        var curves = costs.Where(cost => !cost.IsAffine).DistinctBy(cost => cost.Source)
            .ToDictionary(cost => cost.Source, cost => Array.ConvertAll(distances, ticks => cost.At((long)ticks)));
        return new SideCosts(
            Array.ConvertAll(costs, cost => cost.IsAffine ? distances : curves[cost.Source]),
            Array.ConvertAll(costs, cost => cost.IsAffine ? cost.Rate : 1),
            Array.ConvertAll(costs, cost => cost.IsAffine ? cost.Fixed : 0));
    }
}
