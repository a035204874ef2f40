using Solvers.DueWindow.Running;
using Solvers.DueWindow.Tables;

namespace Solvers.DueWindow.FlatCosts;

/// <summary>
/// P4.2 in O(nD). F_k(w) = min(F_{k−1}(w) + ψ, F_{k−1}(w − p)) is the least penalty with w ≤ D ticks on time. Each job is also
/// tried as the longest on time, which may take the work past D.
/// </summary>
internal sealed class KnapsackByTime(Session session) : OnTimeKnapsack(session)
{
    public override Demand Demand => new(
        Model.Ticks.Sum(ticks => Cells / RowKernel.CellsPerUnit + Math.Min(ticks, Cells) / 1000.0),
        Row.Bytes(Cells) + Model.Jobs * (Cells / 8.0 + 32));

    private long Cells => Math.Min(Width, Model.Total) + 1;

    public override double? Run(long task)
    {
        var later = new double[Order.Length + 1];
        for (var k = Order.Length - 1; k >= 0; k--)
            later[k] = later[k + 1] + Penalty[Order[k]];
        var row = Row.Unreached(Cells);
        row[0] = 0;
        var joined = new byte[Order.Length][];
        var (best, longest, work, rate) = (double.PositiveInfinity, Order.Length, 0L, Model.StartRate);
        for (int k = 0, length = 1; k < Order.Length; k++)
        {
            var ticks = Model.Ticks[Order[k]];
            for (var w = Math.Max(0, Width - ticks + 1); w < length; w++)
            {
                if (row[w] + rate * (w + ticks - Width) + later[k + 1] is var total && total < best)
                    (best, longest, work) = (total, k, w);
            }

            length = (int)Math.Min(row.Length, length + ticks);
            var (head, penalty) = ((int)Math.Min(ticks, length), Penalty[Order[k]]);
            var tail = row.AsSpan(head..length);
            Session.Kernel.Least(
                tail, new Shifted(tail, penalty), new Shifted(row), joined[k] = new byte[RowKernel.BytesFor(tail.Length)]);
            Session.Kernel.Set(row.AsSpan(0, head), new Shifted(row, penalty));
            if (!Meter.AddRow(length + 3L * head))
                return null;
        }

        if (Row.IndexOfLeast(row) is var within && row[within] <= best)
            (longest, work) = (Order.Length, within);
        List<int> onTime = longest < Order.Length ? [Order[longest]] : [];
        for (var k = longest - 1; k >= 0; k--)
        {
            var ticks = Model.Ticks[Order[k]];
            if (work < ticks || !RowKernel.SecondWon(joined[k], work - ticks))
                continue;
            onTime.Add(Order[k]);
            work -= ticks;
        }

        return Conclude(Arrange(onTime));
    }
}
