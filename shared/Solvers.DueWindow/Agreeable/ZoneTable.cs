using Solvers.Core.Toolkit;
using Solvers.DueWindow.Model;
using Solvers.DueWindow.Running;
using Solvers.DueWindow.Tables;

namespace Solvers.DueWindow.Agreeable;

/// <summary>
/// One machine and linear, agreeable costs, so that one order serves both sides of the window. A state has a ticks of work
/// before the window and w inside; each job in turn goes early, inside or tardy. P3.4, with a free window, is one table of
/// O(nτ²). In P3.3 one job may lie across an edge, and each choice of it is a task of O(nτ·Dmax). The thesis takes a
/// maximum for the minimum, leaves ties in the order open, and misses the start in which that job lies wholly inside.
/// </summary>
/// <param name="session">The run.</param>
/// <param name="straddled">Whether a job may lie across an edge of the window.</param>
internal sealed class ZoneTable(Session session, bool straddled) : Programme(session)
{
    private const int CellsWorthAThread = 500_000;
    private const int JobsPerSweep = 4;
    private readonly int[] _order = session.Model.RatioOrder();
    private double[][] _rows = [];

    public override long Tasks => straddled ? Model.Jobs : 1;

    public override Demand Demand
    {
        get
        {
            double work = 0, cells = 0, rows = 0;
            foreach (var job in _order)
            {
                work += Model.Ticks[job];
                var inside = Math.Min(work, Widest) + 1;
                (cells, rows) = (cells + inside * (work + 2 - inside / 2), rows + inside);
            }

            var table = (Widest + 1.0) * (Model.Total + 4 - Widest / 2.0);
            return new Demand(
                (Tasks + 1) * (2 * cells / RowKernel.CellsPerUnit + 0.06 * rows), Row.Bytes(table) + cells / 4 + 64 * rows);
        }
    }

    private long Widest => Math.Min(Model.MaxWidth, Model.Total);

    public override double? Run(long task)
    {
        var across = straddled ? (int)task : -1;

        // Few of many tasks are a gain, so they first run without the bits for reading back.
        var stages = Stages(across, keepChoices: !straddled);
        if (!Fill(across, stages))
            return null;
        var (best, early, inside) = (double.PositiveInfinity, 0, 0);
        for (var w = (int)Math.Min(Model.MinWidth, Widest); w <= Widest; w++)
        {
            var width = Model.WidthRate * Math.Max(w, Model.MinWidth);
            for (var a = 0; a < _rows[w].Length; a++)
            {
                if (_rows[w][a] + Model.StartRate * a + width is var total && total < best)
                    (best, early, inside) = (total, a, w);
            }
        }

        if (best >= Session.Cutoff)
            return best;
        if (straddled && !Fill(across, stages = Stages(across, keepChoices: true)))
            return null;
        Session.Offer(ReadBack(across, stages, early, inside));
        return best;
    }

    private List<Stage> Stages(int across, bool keepChoices)
    {
        List<Stage> stages = [];
        var work = across < 0 ? 0 : (int)Model.Ticks[across];
        foreach (var job in _order.Where(job => job != across))
        {
            work += (int)Model.Ticks[job];
            stages.Add(new Stage(job, work, keepChoices ? new Choices[Math.Min(work, Widest) + 1] : null));
        }

        return stages;
    }

    private bool Fill(int across, List<Stage> stages)
    {
        var work = across < 0 ? 0 : (int)Model.Ticks[across];
        if (_rows.Length == 0)
            _rows = new double[Widest + 1][];
        for (var w = 0; w <= Widest; w++)
        {
            Array.Fill(_rows[w] ??= new double[Model.Total - w + 1], double.PositiveInfinity);
            if (w <= work)
                (_rows[w][0], _rows[w][work - w]) = (across < 0 ? 0 : Model.Tardy[across].Rate * (work - w), 0);
            if (!Meter.AddRow(4L * _rows[w].Length))
                return false;
        }

        for (var next = 0; next < stages.Count && !Meter.Stopped;)
        {
            var isLarge = !straddled && Math.Min(stages[next].Work, Widest) * stages[next].Work > 2 * CellsWorthAThread;
            Stage[][] sweeps = [.. stages.Skip(next).Chunk(JobsPerSweep).Take(isLarge ? Session.Budget.Threads : 1)];
            var relay = new Relay(sweeps.Length);
            Crew.Run(sweeps.Length, (member, _) => Sweep(sweeps[member], relay, member));
            next += sweeps.Sum(sweep => sweep.Length);
        }

        return !Meter.Stopped;
    }

    /// <summary>
    /// Adds a few jobs in one pass over the table, while its rows are in the cache. The pass goes by the work outside the
    /// window: a job's row needs only rows that the job before it wrote with no more of that. For the same reason the next
    /// jobs' pass may follow a step behind, on another thread. The leading thread counts the work for all.
    /// </summary>
    private void Sweep(Stage[] stages, Relay relay, int member)
    {
        using var leg = relay.Enter(member);
        for (var outside = (int)Math.Max(0, stages[0].Work - Widest); outside <= stages[^1].Work && !Meter.Stopped; outside++)
        {
            leg.Reach(outside);
            foreach (var stage in stages)
            {
                var inside = stage.Work - outside;
                if (inside < 0 || inside > Widest)
                    continue;
                var bits = stage.Choices is null ? default : stage.Choices[inside] = new Choices(outside + 1);
                AddJob(stage.Job, inside, _rows[inside].AsSpan(0, outside + 1), bits);
                if (member == 0)
                    Meter.AddRow(relay.Members * (2L * outside + 40));
            }
        }
    }

    /// <summary>Updates one row in place. Its last cell has no work after the window, and each earlier one a tick more.</summary>
    private void AddJob(int job, int inside, Span<double> row, Choices bits)
    {
        var (ticks, alpha, beta) = ((int)Model.Ticks[job], Model.Early[job].Rate, Model.Tardy[job].Rate);
        if (ticks < row.Length)
        {
            var tardy = new Sloped(row[ticks..], -beta, ticks + 1 - row.Length);
            Session.Kernel.Least(row[ticks..], tardy, new Sloped(row, alpha, 0), bits.Early);
            Session.Kernel.Set(row[..ticks], new Sloped(row, -beta, 1 - row.Length));
        }

        if (ticks <= inside)
            Session.Kernel.Least(row, new Shifted(row), new Shifted(_rows[inside - ticks]), bits.Inside);
    }

    private Layout ReadBack(int across, List<Stage> stages, int early, int inside)
    {
        var (lead, width, lane) = (early, Math.Max(inside, Model.MinWidth), new ZonedLane());
        for (var k = stages.Count - 1; k >= 0; k--)
        {
            var (ticks, bits) = ((int)Model.Ticks[stages[k].Job], stages[k].Choices![inside]);
            var zone = RowKernel.SecondWon(bits.Inside, early) ? lane.Inside
                : early >= ticks && RowKernel.SecondWon(bits.Early, early - ticks) ? lane.Early
                : lane.Tardy;
            zone.Insert(0, stages[k].Job);
            inside -= zone == lane.Inside ? ticks : 0;
            early -= zone == lane.Early ? ticks : 0;
        }

        if (across >= 0)
            (early + inside == Model.Ticks[across] ? lane.Early : lane.Tardy).Insert(0, across);
        return new Layout(width, [lane.ToBlock(lead)]);
    }

    /// <summary>A job, the work up to and including it, and its choices by row if they are kept.</summary>
    private readonly record struct Stage(int Job, int Work, Choices[]? Choices);

    /// <summary>Two bits for each cell of a row.</summary>
    private readonly struct Choices(int cells)
    {
        public byte[]? Early { get; } = new byte[RowKernel.BytesFor(cells)];

        public byte[]? Inside { get; } = new byte[RowKernel.BytesFor(cells)];
    }
}
