using Solvers.Contracts;
using Solvers.Core;

namespace Solvers.Slicing;

/// <summary>How long a run's slices last, and how far it is split.</summary>
/// <param name="UsualSeconds">The length of a slice.</param>
/// <param name="LongestSeconds">The limit on work that cannot stop halfway.</param>
internal sealed record Pacing(double UsualSeconds, double LongestSeconds)
{
    /// <summary>A new run's first turn is short, so that many of them all get a first schedule soon.</summary>
    private const double FirstSliceSeconds = 1;

    /// <summary>In slices. A stub of a slice at a run's end would cost more to set up than it could find.</summary>
    private const double LongestLastSlice = 1.25;

    /// <summary>A run may split this far at once: so many handovers still take a small share of its first second.</summary>
    private const int PartsAtOnce = 64;

    /// <summary>A growth whose handovers take a small share of those that the farm can make for one run.</summary>
    private const int PartsPerSecond = 32;

    /// <summary>Past this many parts, slices lengthen in proportion, which holds a run's handovers a second constant.</summary>
    private const double PartsPerUsualSlice = 64;

    /// <summary>Workers hear of a run's parts when their number passes a power of this, and so of every change up to 6.</summary>
    private const double PartsWorthNews = 1.2;

    public static Pacing Default { get; } = new(UsualSeconds: 5, LongestSeconds: 600);

    /// <summary>The most parts that a run is split into. The longer it has gone on, the more work is likely to be left.</summary>
    public static int MostParts(double runSeconds) => PartsAtOnce + (int)(PartsPerSecond * Math.Max(0, runSeconds));

    /// <summary>Whether a run is limited by work alone. It must then repeat exactly, so no timing may shape it.</summary>
    public static bool IsRepeatable(SolveOptions options) => double.IsInfinity(options.AllowedSeconds());

    /// <summary>False for what a slice hands back if it was asked to split and could not. It holds for one slice.</summary>
    public static bool MaySplit(SliceFindings findings) => findings.SplitInto == 1 || findings.Outcome?.Open.Count > 1;

    /// <summary>Whether a change in the number of a run's parts is worth a message to every worker.</summary>
    public static bool IsNews(int partsBefore, int parts) =>
        Math.Floor(Math.Log(partsBefore, PartsWorthNews)) != Math.Floor(Math.Log(parts, PartsWorthNews));

    /// <summary>A slice of a run with so many parts. It stays well short of the end that loses unfinished work.</summary>
    public double SliceSeconds(int parts)
    {
        var stretched = UsualSeconds * parts / PartsPerUsualSlice;
        return Math.Max(UsualSeconds, Math.Min(stretched, LongestSeconds / 2));
    }

    /// <summary>The ends of a part's next slice, in a run that has so many parts open.</summary>
    public SliceLimits LimitsFor(SolveOptions options, Part part, int parts, double secondsLeft, long workUsed)
    {
        var sliceSeconds = part.IsWhole ? Math.Min(FirstSliceSeconds, UsualSeconds) : SliceSeconds(parts);
        var isLastSlice = secondsLeft < LongestLastSlice * sliceSeconds;
        var isTimed = options.WorkLimit is null && double.IsFinite(secondsLeft);
        return new SliceLimits(
            Seconds: Math.Min(secondsLeft, LongestSeconds),
            Work: options.WorkLimit - workUsed ?? long.MaxValue,
            SliceSeconds: IsRepeatable(options) || isLastSlice ? double.PositiveInfinity : sliceSeconds,
            SliceWork: IsRepeatable(options) ? (long)(UsualSeconds * Budget.WorkPerSecond) : long.MaxValue,
            LaterSeconds: isTimed ? Math.Max(0, secondsLeft - LongestSeconds) : 0);
    }
}

/// <summary>The ends of a slice, named as its <see cref="Budget"/> names them, and the run's time after those.</summary>
internal readonly record struct SliceLimits(double Seconds, long Work, double SliceSeconds, long SliceWork, double LaterSeconds);
