using Solvers.DueWindow.Model;
using Solvers.DueWindow.Running;
using Solvers.DueWindow.Tables;

namespace Solvers.DueWindow.FlatCosts;

/// <summary>
/// P5: one machine, linear earliness, flat tardiness and a free window, in O(nτ). With the jobs by falling α/p and a ticks of
/// early work, F_k(a) = min(F_{k−1}(a − p) + α(a − p) + sp, F_{k−1}(a) + min(up, β)). The thesis reads the schedule back
/// without the cost of the window's end.
/// </summary>
internal sealed class EarlyWorkTable(Session session) : Programme(session)
{
    private readonly int[] _order = session.Model.JobsBy(job => -session.Model.Early[job].Rate / session.Model.Ticks[job]);

    public override Demand Demand
    {
        get
        {
            var (cells, longest) = Layers().Aggregate((0.0, 1L), (sum, layer) => (sum.Item1 + layer.Length, layer.Length));
            return new Demand(
                cells / RowKernel.CellsPerUnit + longest / 500.0, Row.Bytes(longest) + cells / 8 + 32.0 * Model.Jobs);
        }
    }

    public override double? Run(long task)
    {
        var layers = Layers().ToList();
        var row = Row.Unreached(layers[^1].Length);
        row[0] = 0;
        var early = new byte[layers.Count][];
        foreach (var (k, (job, sources, length)) in layers.Index())
        {
            // From the top down, as each cell reads lower ones: past the early move's reach, within it, and below it.
            var (ticks, stay) = (sources == 0 ? 0 : (int)Model.Ticks[job], Later(job));
            var beyond = row.AsSpan((ticks + (int)sources)..(int)length);
            var targets = row.AsSpan(ticks, (int)sources);
            var goEarly = new Sloped(row, Model.Early[job].Rate, 0, Model.StartRate * ticks);
            Session.Kernel.Set(beyond, new Shifted(beyond, stay));
            Session.Kernel.Least(targets, new Shifted(targets, stay), goEarly, early[k] = new byte[RowKernel.BytesFor(sources)]);
            Session.Kernel.Set(row.AsSpan(0, ticks), new Shifted(row, stay));
            if (!Meter.AddRow(length))
                return null;
        }

        var (lead, lane) = (Row.IndexOfLeast(row), new ZonedLane());
        long work = lead;
        for (var k = layers.Count - 1; k >= 0; k--)
        {
            var (job, source) = (layers[k].Job, work - Model.Ticks[layers[k].Job]);
            var isEarly = source >= 0 && source < layers[k].Sources && RowKernel.SecondWon(early[k], source);
            lane[isEarly ? Zone.Early : Later(job) < Model.Tardy[job].Fixed ? Zone.Inside : Zone.Tardy].Add(job);
            work = isEarly ? source : work;
        }

        lane.Early.Reverse();
        return Conclude(new Layout(lane.Inside.Sum(job => Model.Ticks[job]), [lane.ToBlock(lead)]));
    }

    /// <summary>What a job costs if it is not early.</summary>
    private double Later(int job) => Math.Min(Model.WidthRate * Model.Ticks[job], Model.Tardy[job].Fixed);

    /// <summary>What a job saves by ending just as the window starts.</summary>
    private double Gain(int job) => Later(job) - Model.StartRate * Model.Ticks[job];

    /// <summary>For each job, the number of states from which going early can pay, and the row's length afterwards.</summary>
    private IEnumerable<(int Job, long Sources, long Length)> Layers()
    {
        long length = 1;
        foreach (var job in _order)
        {
            var sources = Gain(job) <= 0 ? 0 : (long)Math.Min(length, Gain(job) / Model.Early[job].Rate + 1);
            length = sources == 0 ? length : Math.Max(length, sources + Model.Ticks[job]);
            yield return (job, sources, length);
        }
    }
}
