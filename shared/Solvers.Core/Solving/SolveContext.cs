namespace Solvers.Core;

/// <summary>Everything that a solver is given beside the instance and its part.</summary>
/// <param name="options">The user's options. Limits and threads are read from the budget, not from here.</param>
/// <param name="algorithm">The planned algorithm.</param>
/// <param name="budget">What this call may use.</param>
/// <param name="incumbent">Where better schedules and bounds go, and where others' come from.</param>
public sealed class SolveContext(SolveOptions options, AlgorithmInfo algorithm, Budget budget, Incumbent incumbent)
{
    private volatile int _splitInto = 1;

    /// <summary>The user's options. Limits and threads are read from <see cref="Budget"/>, not from here.</summary>
    public SolveOptions Options { get; } = options;

    /// <summary>The planned algorithm.</summary>
    public AlgorithmInfo Algorithm { get; } = algorithm;

    /// <summary>What this call may use.</summary>
    public Budget Budget { get; } = budget;

    /// <summary>Where better schedules and bounds go, and where others' come from. It holds the user's start, if any.</summary>
    public Incumbent Incumbent { get; } = incumbent;

    /// <summary>
    /// How many open parts to hand back, at most, on yielding: one, plus the idle workers that this part could feed.
    /// It may rise during the slice, so read it when handing back.
    /// </summary>
    public int SplitInto { get => _splitInto; set => _splitInto = value; }

    /// <summary>The way to the run's other slices. It is null outside a farm, and in a run that must repeat exactly.</summary>
    internal Exchange? Exchange { get; init; }
}
