using System.Numerics;
using Solvers.Core;
using Solvers.DueWindow.Model;

namespace Solvers.DueWindow.Algorithms;

/// <summary>Some of the schedules of one width.</summary>
/// <param name="FirstLead">The least time before the window at which a block may start.</param>
/// <param name="Assigned">For each machine, the set of jobs that it must run. Together they are the last jobs.</param>
internal sealed record SubsetPiece(long FirstLead, int[] Assigned);

/// <summary>
/// Cuts the task of one width of <see cref="Subsets"/> into pieces, so that a run with few widths can still pause and split. At
/// depth d, one machine's starts fall into 2^d ranges; with more machines, each way to assign the last d jobs is a piece.
/// </summary>
internal static class SubsetPieces
{
    /// <summary>A piece of about a fifth of a second is short beside a slice.</summary>
    private const double ShortWork = 2e5;

    /// <summary>Pieces repeat some of each other's work, and may multiply it by this much at most.</summary>
    private const double MostOverhead = 2;

    /// <summary>Enough for any farm, and quick to list.</summary>
    private const int MostPieces = 2000;

    /// <summary>In a narrower band, calling the kernel would take far longer than filling the row.</summary>
    private const int NarrowestBand = 16;

    /// <summary>The depth to run at. Two machines gain nothing, since every piece would repeat their sequencing.</summary>
    public static int DepthFor(TickModel model)
    {
        if (model.Machines == 2 || model.Jobs > Subsets.MostJobs)
            return 0;
        var whole = WorkAt(model, 0);
        var depth = 0;
        for (var present = whole; present.Work > ShortWork * present.Pieces && depth + 1 < model.Jobs; depth++)
        {
            present = WorkAt(model, depth + 1);
            if (present.Work > MostOverhead * whole.Work || present.Pieces > MostPieces)
                break;
        }

        return depth;
    }

    /// <summary>The number of starts that a piece tries for a block.</summary>
    public static long Leads(TickModel model, int depth) => (model.MaxLead >> (model.Machines == 1 ? depth : 0)) + 1;

    /// <summary>
    /// The starts that a piece prices between two chances to pause. One machine's pieces are such bands already. A pause may cost
    /// a sharing out of the jobs, so a band is no shorter than that.
    /// </summary>
    public static long BandWidth(TickModel model, int depth, Budget budget)
    {
        var leads = Leads(model, depth);
        if (model.Machines == 1)
            return leads;
        var free = FreeJobs(model, depth);
        var joining = model.StartIsPriced ? 0 : Subsets.JoiningWork(model, free, leads);
        var step = Math.Max(Math.Min(ShortWork, budget.SliceWork), joining);
        var bands = Math.Max(1, Subsets.SequencingWork(model, free, leads) / step);
        return Math.Min(leads, Math.Max((long)Math.Ceiling(leads / bands), Math.Max(NarrowestBand, model.Longest)));
    }

    /// <summary>The number of jobs that a piece leaves to any machine.</summary>
    public static int FreeJobs(TickModel model, int depth) => model.Jobs - (model.Machines == 1 ? 0 : depth);

    /// <summary>The pieces. Stored parts refer to them by position, so their order must not change.</summary>
    public static SubsetPiece[] At(TickModel model, int depth)
    {
        if (model.Machines == 1)
        {
            var leads = Leads(model, depth);
            return [.. Enumerable.Range(0, (int)(model.MaxLead / leads + 1))
                .Select(range => new SubsetPiece(Math.Min(range * leads, model.MaxLead + 1 - leads), [0]))];
        }

        int[][] ways = [new int[model.Machines]];
        for (var job = FreeJobs(model, depth); job < model.Jobs; job++)
            ways = [.. ways.SelectMany(way => WithJob(model, way, job))];
        return Array.ConvertAll(ways, way => new SubsetPiece(0, way));
    }

    /// <summary>Of equally fast machines with no job yet, only the first is tried.</summary>
    private static IEnumerable<int[]> WithJob(TickModel model, int[] way, int job) => Enumerable.Range(0, way.Length)
        .Where(machine => machine == 0 || way[machine - 1] != 0 || model.Speed[machine - 1] != model.Speed[machine])
        .Select(machine => way.Select((set, k) => k == machine ? set | 1 << job : set).ToArray());

    private static (double Work, int Pieces) WorkAt(TickModel model, int depth)
    {
        var pieces = At(model, depth);
        var free = FreeJobs(model, depth);
        var leads = Leads(model, depth);
        var sequencing = 0.0;
        foreach (var (assigned, _) in pieces.SelectMany(piece => piece.Assigned.Zip(model.Speed).Distinct()))
            sequencing += Subsets.SequencingWork(model, free + BitOperations.PopCount((uint)assigned), leads);
        return (sequencing + pieces.Length * Subsets.JoiningWork(model, free, leads), pieces.Length);
    }
}
