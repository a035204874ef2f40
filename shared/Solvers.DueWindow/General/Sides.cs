using Solvers.DueWindow.Model;

namespace Solvers.DueWindow.General;

/// <summary>Where a job lies with respect to the window. A set of these is what a job is still allowed.</summary>
[Flags]
internal enum Zone : byte
{
    None = 0,

    /// <summary>It ends before the window.</summary>
    Early = 1,

    /// <summary>It ends in the window or on one of its edges.</summary>
    Inside = 2,

    /// <summary>It starts before the window's end and ends after it.</summary>
    Across = 4,

    /// <summary>It starts at the window's end or later.</summary>
    Tardy = 8,

    Any = Early | Inside | Across | Tardy,
}

/// <summary>The order of the jobs on one side of the window.</summary>
internal sealed class Side
{
    public Side(TickModel model, TickCost[] costs)
    {
        var typical = Math.Max(1, model.MeanLoad / 4);
        Weight = Array.ConvertAll(costs, cost => cost.At(typical) / typical);
        IsAffine = costs.All(cost => cost.IsAffine);
        IsOrdered = IsAffine || costs.All(cost => cost.Source.Equals(costs[0].Source));
        Outwards = IsAffine ? model.JobsBy(job => -costs[job].Rate / model.Work[job])
            : IsOrdered ? model.JobsBy(job => model.Work[job])
            : model.JobsBy(job => -Weight[job] / model.Work[job]);
        Rank = new int[model.Jobs];
        for (var rank = 0; rank < Rank.Length; rank++)
            Rank[Outwards[rank]] = rank;
    }

    /// <summary>Each job's cost for a tick, at a typical distance from the window.</summary>
    public double[] Weight { get; }

    public bool IsAffine { get; }

    /// <summary>
    /// Whether <see cref="Outwards"/> is the best order for any jobs on this side, and not just a guess. Swapping neighbours
    /// shows this for Smith's rule if all costs are affine, and for shortest first if they are all the same.
    /// </summary>
    public bool IsOrdered { get; }

    /// <summary>The jobs, nearest to the window first.</summary>
    public int[] Outwards { get; }

    /// <summary>Each job's position in <see cref="Outwards"/>.</summary>
    public int[] Rank { get; }
}

/// <summary>Both sides of the window.</summary>
internal sealed record Sides(Side Early, Side Tardy)
{
    public Sides(TickModel model)
        : this(new Side(model, model.Early), new Side(model, model.Tardy))
    {
    }
}
