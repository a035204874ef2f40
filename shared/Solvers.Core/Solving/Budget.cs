using System.Diagnostics;

namespace Solvers.Core;

/// <summary>
/// What one call of a solver may use. It has two ends. When <see cref="ShouldYield"/>, hand back the open parts at the
/// next point where no work is lost. When <see cref="IsExhausted"/>, return at once. Safe to share between threads.
/// </summary>
public sealed class Budget
{
    /// <summary>A unit of counted work takes about a microsecond.</summary>
    internal const double WorkPerSecond = 1e6;

    private readonly long _startedAt = Stopwatch.GetTimestamp();
    private long _work;
    private volatile bool _sliceEnded;

    /// <summary>The seconds until the hard end.</summary>
    public double Seconds { get; init; } = double.PositiveInfinity;

    /// <summary>The units of work until the hard end.</summary>
    public long Work { get; init; } = long.MaxValue;

    /// <summary>The seconds until the solver should yield.</summary>
    public double SliceSeconds { get; init; } = double.PositiveInfinity;

    /// <summary>The units of work until the solver should yield.</summary>
    public long SliceWork { get; init; } = long.MaxValue;

    /// <summary>The most threads to run at once, the calling one included.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>The most bytes that the solver's tables may take, over all its threads.</summary>
    public long MemoryBytes { get; init; } = DefaultMemoryBytes;

    /// <summary>Brings the hard end forward to now.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>2 GB, or half of the memory that this process may use if that is less.</summary>
    public static long DefaultMemoryBytes { get; } = Math.Min(2L << 30, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2);

    /// <summary>The seconds since the budget was made.</summary>
    public double ElapsedSeconds => Stopwatch.GetElapsedTime(_startedAt).TotalSeconds;

    /// <summary>The work recorded by <see cref="Spend"/>.</summary>
    public long WorkDone => Volatile.Read(ref _work);

    /// <summary>
    /// The work that still fits on one thread, taking a unit as a microsecond. Decide by this, never by the clock,
    /// whether a table is worth starting: under a work limit alone it does not depend on the machine.
    /// </summary>
    public double RemainingWork => Math.Max(0, Math.Min((Seconds - ElapsedSeconds) * WorkPerSecond, (double)Work - WorkDone));

    /// <summary>The work on one thread that the run has time for after this call's hard end, in later slices.</summary>
    internal double LaterWork { get; init; }

    /// <summary>The same as <see cref="RemainingWork"/> until the run's end, for a search that plans across slices.</summary>
    internal double RunWorkLeft => RemainingWork + LaterWork;

    /// <summary>Whether the time or the work is spent, or the run is cancelled. Poll it every few milliseconds.</summary>
    public bool IsExhausted => Cancellation.IsCancellationRequested || WorkDone >= Work || ElapsedSeconds >= Seconds;

    /// <summary>Whether the slice is over. Always true once <see cref="IsExhausted"/> is.</summary>
    public bool ShouldYield => _sliceEnded || WorkDone >= SliceWork || ElapsedSeconds >= SliceSeconds || IsExhausted;

    /// <summary>Follows <see cref="Spend"/> on the solver's thread. A simulation blocks here for its clock.</summary>
    internal Action? Spent { get; init; }

    /// <summary>Records work, in units of roughly a microsecond of one core, counted and not timed.</summary>
    public void Spend(long units)
    {
        Interlocked.Add(ref _work, units);
        Spent?.Invoke();
    }

    /// <summary>Ends the slice early, because other workers are idle or this one is stopping.</summary>
    public void EndSlice() => _sliceEnded = true;
}
