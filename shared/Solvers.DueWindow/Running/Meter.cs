using Solvers.DueWindow.Tables;

namespace Solvers.DueWindow.Running;

/// <summary>
/// Counts one thread's work, and passes it on in lumps, so that inner loops touch neither the clock nor shared memory.
/// </summary>
internal sealed class Meter(Session session)
{
    private const double Lump = 200;
    private double _pending;

    /// <summary>All the units counted here.</summary>
    public double Total { get; private set; }

    /// <summary>Whether the budget was found exhausted.</summary>
    public bool Stopped { get; private set; }

    /// <summary>Counts units of work, and returns whether to go on.</summary>
    public bool Add(double units)
    {
        Total += units;
        if ((_pending += units) >= Lump)
            Flush();
        return !Stopped;
    }

    /// <summary>Counts a call of the row kernel, and returns whether to go on.</summary>
    public bool AddRow(long cells) => Add(0.02 + cells / RowKernel.CellsPerUnit);

    public void Flush() => (Stopped, _pending) = (!session.Spend(_pending), 0);
}
