using System.Numerics;
using Solvers.DueWindow.Algorithms.Running;
using Solvers.DueWindow.Algorithms.Tables;
using Solvers.DueWindow.Model;

namespace Solvers.DueWindow.Algorithms;

/// <summary>
/// Any instance with few jobs, by Held and Karp's recurrence over sets (1962). On one machine, a set
/// that starts x ticks before the window costs F(S, x) = min over its last job j of F(S − j, x) + cost_j(work(S) − x). Machines
/// are then joined by trying every split of every set. O(2^n·n·τ) for each width, and O(3^n) for each machine past two.
/// A task is one of the <see cref="SubsetPieces"/> of one width. It goes through its starts in <see cref="LeadBand"/>s, between
/// which it can pause, and its checkpoint is the starts that are left.
/// </summary>
internal sealed class Subsets(TickContext context) : TaskedAlgorithm(context)
{
    /// <summary>A larger table would pass the length of an array.</summary>
    public const int MostJobs = 28;

    /// <summary>A call of the kernel, for the half of the jobs that a set holds.</summary>
    private const double WorkPerLastJob = 0.01;

    /// <summary>A call of the kernel for one split.</summary>
    private const double WorkPerJoinedRow = 0.02;

    /// <summary>One split, where a set has a single cell.</summary>
    private const double WorkPerJoinedCell = 0.001;

    /// <summary>The cells that one unit of work sweeps without vectors.</summary>
    private const double PlainCellsPerUnit = 1000;

    /// <summary>The costs of jobs that one unit of work evaluates.</summary>
    private const double CostsPerUnit = 100;

    /// <summary>The bands that the task has priced in this slice.</summary>
    private readonly List<LeadBand> _bands = [];
    private double[]? _sequenced;
    private SubsetPiece _piece = new(0, []);

    /// <summary>The starts that the tables are about.</summary>
    private LeadBand _band;

    /// <summary>The starts of the task that no band has reached yet.</summary>
    private LeadBand _left;

    public override long Tasks => Model.Widths * Pieces.Length;

    public override Demand Demand => DemandOf(Model);

    private SubsetPiece[] Pieces => field ??= SubsetPieces.At(Model, Depth);

    /// <summary>The number of sets of the jobs that a piece leaves to any machine.</summary>
    private int Sets => 1 << SubsetPieces.FreeJobs(Model, Depth);

    /// <summary>The number of times before the window at which a block may start.</summary>
    private long Leads => _band.Count;

    private long BandWidth => field > 0 ? field : field = SubsetPieces.BandWidth(Model, Depth, Context.Budget);

    /// <summary>The number of window starts to compare. One is enough if the start is given or free of charge.</summary>
    private long Columns => Model.StartIsPriced ? Leads : 1;

    public static Demand DemandOf(TickModel model)
    {
        if (model.Jobs > MostJobs)
            return Demand.Endless;
        var leads = model.MaxLead + 1.0;
        var sequencing = (model.Speed.Distinct().Count() + 1) * SequencingWork(model, model.Jobs, leads);
        return new Demand(
            model.Widths * (sequencing + JoiningWork(model, model.Jobs, leads)),
            CostRow.Bytes(Math.Pow(2, model.Jobs) * leads) * (1 + 2 * model.Machines / (model.StartIsPriced ? 1 : leads))
                + model.Jobs * CostRow.Bytes(Span(model, leads)));
    }

    /// <summary>The work of pricing every set of some jobs on one machine.</summary>
    public static double SequencingWork(TickModel model, int jobs, double leads) =>
        Math.Pow(2, jobs) * (jobs * WorkPerSetAndJob(leads) + leads / PlainCellsPerUnit)
            + model.Jobs * Span(model, leads) / CostsPerUnit;

    /// <summary>The work of sharing some jobs out among the machines.</summary>
    public static double JoiningWork(TickModel model, int jobs, double leads) =>
        (Math.Max(0, model.Machines - 2) * Math.Pow(3, jobs) + Math.Pow(2, jobs))
            * (model.StartIsPriced ? WorkPerJoinedRow + leads / RowKernel.CellsPerUnit : WorkPerJoinedCell);

    public override double? Run(long task)
    {
        var width = Model.MinWidth + task / Pieces.Length;
        _piece = Pieces[task % Pieces.Length];
        _left = Checkpoint is null ? new(_piece.FirstLead, SubsetPieces.Leads(Model, Depth)) : LeadBand.Read(Checkpoint);
        _bands.Clear();
        var bound = double.PositiveInfinity;
        var loading = 0.0;
        var begun = Meter.Total;
        double[][]? alone = null;
        while (_left.Count > 0 && !IsPaused)
        {
            var least = Model.WindowCost(Model.Start ?? _left.First, width);
            if (least >= Context.Cutoff)
                return Math.Min(bound, least);

            // A share begins with the starts before its own that are near enough to serve another machine.
            if (alone is null && Math.Min(Model.Longest, _left.First - _piece.FirstLead) is > 0 and var overlap)
            {
                alone = EachAlone(new LeadBand(_left.First - overlap, overlap), width, nearer: null);
                loading = Meter.Total - begun;
            }

            (var band, _left) = _left.Cut(BandWidth);
            alone = EachAlone(band, width, alone);
            IsPaused = _left.Count > 0 && Context.ShouldPause(loading, Meter.Total - begun - loading);

            // Where the start is free of charge, the last band's table has the best of all before it.
            if (!Model.StartIsPriced && _left.Count > 0 && !IsPaused)
                continue;
            if (ShareOut(alone, width) is not { } cost)
                return null;
            bound = Math.Min(bound, cost);
        }

        return bound;
    }

    public override byte[][] Checkpoints(int shares) => [.. _left.Divide(shares, BandWidth).Select(share => share.Write())];

    /// <summary>The number of times at which a job may end.</summary>
    private static double Span(TickModel model, double leads) => leads + model.Total * (double)model.Speed[0] / model.Speed[^1];

    private static double WorkPerSetAndJob(double leads) => WorkPerLastJob + leads / 2 / RowKernel.CellsPerUnit;

    private double[] Allocate(long cells)
    {
        Meter.Spend(CostRow.Bytes(cells) / Demand.BytesPerUnit);
        return new double[cells];
    }

    private Span<double> Cells(double[] table, int set) => table.AsSpan(set * (int)Columns, (int)Columns);

    private Span<double> Sequenced(int set) => _sequenced.AsSpan(set * (int)Leads, (int)Leads);

    private long WorkOf(int set, int machine)
    {
        long work = 0;
        for (; set != 0; set &= set - 1)
            work += Model.Time(BitOperations.TrailingZeroCount(set), machine);
        return work;
    }

    /// <summary>Fills F for the subsets of a set.</summary>
    private void Sequence(int jobs, int machine, long width)
    {
        _sequenced ??= Allocate(BandWidth << Model.Jobs);
        Sequenced(0).Clear();
        var total = WorkOf(jobs, machine);
        var costs = new double[Model.Jobs][];
        for (var job = 0; job < Model.Jobs && Meter.TrySpend((total + Leads) / CostsPerUnit); job++)
        {
            costs[job] = new double[total + Leads];
            for (var i = 0; i < costs[job].Length; i++)
                costs[job][i] = Model.JobCost(job, total - i - _band.First, width);
        }

        var workPerSet = BitOperations.PopCount((uint)jobs) * WorkPerSetAndJob(Leads);
        for (var set = jobs & -jobs; set != 0 && Meter.TrySpend(workPerSet); set = (set - jobs) & jobs)
        {
            var row = Sequenced(set);
            var offset = (int)(total - WorkOf(set, machine));
            row.Fill(double.PositiveInfinity);
            for (var rest = set; rest != 0; rest &= rest - 1)
            {
                var job = BitOperations.TrailingZeroCount(rest);
                Context.Kernel.Least(row, new Shifted(row), new Tabled(Sequenced(set ^ (1 << job)), costs[job].AsSpan(offset)));
            }
        }
    }

    /// <summary>The best cost of each set on each machine, by the window's start, if it starts in a band or before.</summary>
    /// <param name="band">The starts to add.</param>
    /// <param name="width">The window's width.</param>
    /// <param name="nearer">The same for the band before, if there is one.</param>
    private double[][] EachAlone(LeadBand band, long width, double[][]? nearer)
    {
        _bands.Add(_band = band);
        var alone = new double[Model.Machines][];
        for (var k = 0; k < Model.Machines && !Meter.IsSpent; k++)
            alone[k] = IsTwin(k) ? alone[k - 1] : Alone(k, width, nearer?[k]);
        return alone;
    }

    private bool IsTwin(int machine) => machine > 0
        && Model.Speed[machine] == Model.Speed[machine - 1] && _piece.Assigned[machine] == _piece.Assigned[machine - 1];

    private double[] Alone(int machine, long width, double[]? nearer)
    {
        var assigned = _piece.Assigned[machine];
        Sequence((Sets - 1) | assigned, machine, width);
        var table = Allocate(Sets * Columns);
        var nearerColumns = (nearer?.Length ?? 0) / Sets;
        for (var set = Model.Machines == 1 ? Sets - 1 : 0; set < Sets && Meter.TrySpend(Leads / PlainCellsPerUnit); set++)
        {
            var row = Sequenced(set | assigned);
            var cells = Cells(table, set);
            var least = nearer?[(set + 1) * nearerColumns - 1] ?? double.PositiveInfinity;
            for (var lead = 0; lead < row.Length; lead++)
            {
                least = double.MinNative(least, row[lead]);
                cells[Math.Min(lead, cells.Length - 1)] = least;
            }
        }

        return table;
    }

    /// <summary>Shares the jobs out among the machines, offers the result, and returns its cost; null if time ran out.</summary>
    private double? ShareOut(double[][] alone, long width)
    {
        // shared[k] is the best cost of each set on machines 0 … k.
        var shared = new double[Model.Machines][];
        for (var k = 0; k < Model.Machines && !Meter.IsSpent; k++)
            shared[k] = k == 0 ? alone[0] : Join(shared[k - 1], alone[k], k == Model.Machines - 1 ? Sets - 1 : 0);
        if (Meter.IsSpent)
            return null;

        var totals = Cells(shared[^1], Sets - 1).ToArray();
        for (var start = 0; start < totals.Length; start++)
            totals[start] += Model.WindowCost(Model.Start ?? _band.First + start, width);
        var column = CostRow.IndexOfLeast(totals);
        return totals[column] >= Context.Cutoff || ReadBack(alone, shared, column, width) ? totals[column] : null;
    }

    private double[] Join(double[] others, double[] own, int firstSet)
    {
        var table = Allocate(others.Length);
        for (var set = firstSet; set < Sets; set++)
        {
            var cells = Cells(table, set);
            if (cells.Length > 1)
            {
                Context.Kernel.Set(cells, new Tabled(Cells(others, set), Cells(own, 0)));
                for (var part = set; part != 0 && Meter.TrySpendRow(cells.Length); part = (part - 1) & set)
                    Context.Kernel.Least(cells, new Shifted(cells), new Tabled(Cells(others, set ^ part), Cells(own, part)));
            }
            else if (Meter.TrySpend((1 << BitOperations.PopCount((uint)set)) / PlainCellsPerUnit))
            {
                var least = others[set] + own[0];
                for (var part = set; part != 0; part = (part - 1) & set)
                    least = double.MinNative(least, others[set ^ part] + own[part]);
                cells[0] = least;
            }
        }

        return table;
    }

    private bool ReadBack(double[][] alone, double[][] shared, int column, long width)
    {
        var lanes = new (int Jobs, double Cost)[Model.Machines];
        var left = Sets - 1;
        for (var k = Model.Machines - 1; k >= 0; k--)
        {
            var part = left;
            var total = Cells(shared[k], left)[column];
            while (k > 0 && Cells(shared[k - 1], left ^ part)[column] + Cells(alone[k], part)[column] != total)
                part = (part - 1) & left;
            left ^= part;
            lanes[k] = (part | _piece.Assigned[k], Cells(alone[k], part)[column]);
        }

        MachineBlock[] blocks =
            [.. lanes.Select((lane, k) => FindBlock(lane.Jobs, lane.Cost, k, width)).OfType<MachineBlock>()];
        if (blocks.Length < lanes.Length)
            return false;
        Context.Offer(new BlockLayout(width, blocks));
        return true;
    }

    /// <summary>The block in which a set reaches a cost at the least lead; null if time ran out.</summary>
    private MachineBlock? FindBlock(int set, double cost, int machine, long width)
    {
        for (var index = 0; !Meter.IsSpent; index++)
        {
            _band = _bands[index];
            Sequence(set, machine, width);
            if (!Meter.IsSpent && Sequenced(set).IndexOf(cost) is >= 0 and var lead)
                return ReadBlock(set, machine, width, lead);
        }

        return null;
    }

    private MachineBlock ReadBlock(int set, int machine, long width, int lead)
    {
        var start = -lead - _band.First;
        var jobs = new int[BitOperations.PopCount((uint)set)];
        for (var position = jobs.Length - 1; position >= 0; set ^= 1 << jobs[position--])
        {
            var end = start + WorkOf(set, machine);
            jobs[position] = Enumerable.Range(0, Model.Jobs).Where(job => (set >> job & 1) != 0)
                .MinBy(job => Sequenced(set ^ (1 << job))[lead] + Model.JobCost(job, end, width));
        }

        return new MachineBlock(start, jobs);
    }
}
