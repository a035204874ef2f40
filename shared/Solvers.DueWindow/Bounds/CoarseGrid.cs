using Solvers.DueWindow.Model;

namespace Solvers.DueWindow.Bounds;

/// <summary>One side's costs by cell: job j pays Scale[j]·Table[j][cell] + Amount[j]. Jobs share tables where they can.</summary>
internal sealed record SideCosts(double[][] Table, double[] Scale, double[] Amount);

/// <summary>
/// The time axis of the relaxation, in cells of <see cref="Factor"/> ticks. Lengths and times are rounded down, limits up, and
/// a cell costs what its cheapest tick does, so every schedule maps to one that costs no more.
/// </summary>
internal sealed class CoarseGrid
{
    private const double MostCells = 4e8;

    /// <summary>How many vector cells one cell of a side without a known order is worth.</summary>
    private const double UnorderedCost = 12;

    private readonly TickModel _model;

    public CoarseGrid(TickModel model, long factor)
    {
        (_model, Factor) = (model, factor);
        Length = new int[model.Machines][];
        for (var k = 0; k < Length.Length; k++)
        {
            Length[k] = k > 0 && model.Speed[k] == model.Speed[k - 1]
                ? Length[k - 1]
                : [.. Enumerable.Range(0, model.Jobs).Select(job => (int)(model.Time(job, k) / factor))];
        }

        (Longest, MaxLead) = (Math.Max(1, Length[^1].Max()), Up(model.MaxLead));

        // A least width beyond the reach holds every job, and need not be laid out in full.
        (MinWidth, MaxWidth) = (Up(Math.Min(model.MinWidth, model.Reach)), Up(Math.Min(model.MaxWidth, model.Reach)));
        Origin = Math.Max(MaxLead, Longest);
        Early = Tabulate(model.Early, Origin, cell => Ticks(Origin - cell));
        Tardy = Tabulate(model.Tardy, MaxTardiness(MinWidth) + 1, cell => Math.Max(1, cell * factor));
    }

    public long Factor { get; }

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
    public static long FactorFor(TickModel model, Sides sides, double memoryBytes, bool leavesAreExact)
    {
        double Weight(Side side) => side.IsOrdered ? 0.5 : UnorderedCost;
        var (jobs, width) = ((double)model.Jobs, Math.Min(model.MaxWidth, model.Reach));
        var cells = model.Speed.Distinct().Count()
            * (jobs + 30) * (model.MaxLead * Weight(sides.Early) + width + model.Longest + model.Reach * Weight(sides.Tardy));
        var most = Math.Min(sides.AreOrdered ? MostCells : MostCells / 4, memoryBytes / 2);

        // Rounding costs a gap that the tree must close, and only exact leaves let it finish, so exact ticks are worth much.
        var exact = Math.Min(most, Math.Max(2e4 * jobs * jobs, leavesAreExact ? 2e6 : 5e7));
        var factor = cells <= exact ? 1 : Math.Ceiling(cells / Math.Min(most, Math.Max(2e3 * jobs * jobs, 2e5)));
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
