namespace Solvers.Contracts;

/// <summary>The objective and the bound after some seconds of solving.</summary>
public sealed record ProgressPoint(double Seconds, double? Objective, double? LowerBound);

/// <summary>One part's turn on a worker.</summary>
/// <param name="Worker">The worker's name.</param>
/// <param name="Kind">What the part was, in its family's words.</param>
/// <param name="StartedAt">When it was claimed.</param>
/// <param name="Seconds">How long it ran.</param>
/// <param name="Stage">How it ended, or that it is still running.</param>
/// <param name="Opened">How many parts it handed back.</param>
public sealed record SliceView(
    string Worker, string Kind, DateTimeOffset StartedAt, double Seconds, SliceStage Stage, int Opened);

/// <summary>How a run got where it is. Both lists are bounded, however long it runs.</summary>
/// <param name="Progress">The objective and bound over time, thinned evenly.</param>
/// <param name="Slices">The latest slices.</param>
/// <param name="SliceCount">The number of slices that have ended, listed or not.</param>
/// <param name="WorkerSeconds">Their total length.</param>
public sealed record RunHistory(
    IReadOnlyList<ProgressPoint> Progress, IReadOnlyList<SliceView> Slices, int SliceCount, double WorkerSeconds)
{
    private const int MostListed = 200;

    /// <summary>The history of a run that has not started.</summary>
    public static RunHistory Empty { get; } = new([], [], 0, 0);

    /// <summary>Adds a point. A full list loses the inner point closest to its predecessor in time.</summary>
    public RunHistory With(ProgressPoint point)
    {
        List<ProgressPoint> points =
            [.. Progress, point with { Seconds = Math.Max(point.Seconds, Progress is [.., var last] ? last.Seconds : 0) }];
        if (points.Count > MostListed)
            points.RemoveAt(Enumerable.Range(1, points.Count - 2).MinBy(i => points[i].Seconds - points[i - 1].Seconds));
        return this with { Progress = points };
    }

    /// <summary>Adds a slice that has ended. A full list loses its oldest.</summary>
    public RunHistory With(SliceView slice) => this with
    {
        Slices = [.. Slices.TakeLast(MostListed - 1), slice],
        SliceCount = SliceCount + 1,
        WorkerSeconds = WorkerSeconds + slice.Seconds,
    };
}
