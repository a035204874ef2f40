using Solvers.Contracts;
using Solvers.Core;

namespace Solvers.Slicing;

/// <summary>
/// Tells what a running solver has found from what the farm already knows. A solver also holds what it has heard from the run's
/// other slices, and if each reported that back, a run's reports would grow with the square of its parts.
/// </summary>
internal sealed class SliceProgress(Slice slice, SolveContext context)
{
    /// <summary>Five reports a second look live to a person.</summary>
    private const double ShortestPauseSeconds = 0.2;

    /// <summary>The entries of schedules that one slice may ask Results to check and store each second.</summary>
    private const double EntriesPerSecond = 20_000;

    private double _reportedObjective = double.PositiveInfinity;
    private double _reportedBound = double.NegativeInfinity;

    /// <summary>How long to wait between reports. A large schedule is dear to send, check and store.</summary>
    public TimeSpan Pause =>
        TimeSpan.FromSeconds(ShortestPauseSeconds + (context.Incumbent.Best?.Schedule.Entries.Count ?? 0) / EntriesPerSecond);

    /// <summary>What is new since the last call, or null if nothing is. A bound that is not new is left out.</summary>
    public SliceFindings? News()
    {
        var stored = slice.Stored;
        var news = Beyond(Math.Min(_reportedObjective, stored.Objective));
        var hasNewBound = news.LowerBound > Math.Max(_reportedBound, stored.LowerBound);
        if (news.Best is null && !hasNewBound)
            return null;
        _reportedObjective = news.Best?.Objective ?? _reportedObjective;
        _reportedBound = news.LowerBound;
        return hasNewBound ? news : news with { LowerBound = double.NegativeInfinity };
    }

    /// <summary>
    /// All that the farm is not known to have stored. Earlier reports may be lost or overtaken, and the outcome relies on them.
    /// </summary>
    public SliceFindings Final() => Beyond(slice.Stored.Objective);

    private SliceFindings Beyond(double objective) => new()
    {
        Stage = SliceStage.Running,
        Best = context.Incumbent.Best is { } best && best.Objective < objective ? best : null,
        LowerBound = context.Incumbent.LowerBound,
        Work = context.Budget.WorkDone,
        SplitInto = context.SplitInto,
    };
}
