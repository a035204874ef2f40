using Solvers.JobShop.Input;

namespace Solvers.JobShop.Model;

/// <summary>
/// Turns the user's times into the whole ticks that the searches count in. Every rounding relaxes the problem, so what is
/// impossible in ticks is impossible. What is possible in ticks is timed again in the user's numbers.
/// </summary>
internal sealed class TimeGrid
{
    private const int MostDecimals = 8;
    private const double MostWholeTicks = 1L << 44;
    private const int FineBits = 56;
    private const double RelativeNoise = 2e-15;

    /// <summary>Forgives dates that were themselves added up in floating point. Well under what counts as tardy.</summary>
    private const double ComputedDataNoise = 1e-10;

    private readonly double _ticksPerUnit;
    private readonly double _tidyScale;
    private readonly double _absoluteNoise;
    private readonly long _lengthened;

    /// <param name="operations">The operations of a valid instance.</param>
    /// <param name="horizon">A time by which every schedule without needless waiting has ended.</param>
    /// <param name="isRegular">Whether ending earlier never costs more.</param>
    public TimeGrid(Operation[] operations, double horizon, bool isRegular)
    {
        _tidyScale = 1;
        for (var decimals = 0; decimals < MostDecimals && horizon * _tidyScale * 10 < MostWholeTicks; decimals++)
            _tidyScale *= 10;

        var (step, areTimesTidy, areDatesTidy) = (0L, horizon < MostWholeTicks, true);
        foreach (ref readonly var operation in operations.AsSpan())
        {
            areTimesTidy = areTimesTidy && IsTidy(operation.Duration) && IsTidy(operation.Release);
            areDatesTidy = areDatesTidy && IsTidy(operation.Deadline) && IsTidy(operation.DueFrom) && IsTidy(operation.Due);
            if (areTimesTidy)
                step = CommonStep(CommonStep(step, operation.Duration), operation.Release);
        }

        IsWhole = isRegular && areTimesTidy;
        _absoluteNoise = areTimesTidy && areDatesTidy ? 0 : ComputedDataNoise;
        _ticksPerUnit =
            IsWhole ? _tidyScale / Math.Max(1, step) : Math.ScaleB(1, FineBits - 1 - Math.ILogB(Math.Max(horizon, 1e-200)));
        _lengthened = operations.Count(operation => operation.Duration > 0 && Down(operation.Duration) == 0);
        Horizon = (long)Math.Ceiling((horizon + horizon * RelativeNoise * operations.Length) * _ticksPerUnit) + _lengthened;
    }

    /// <summary>
    /// Whether some best schedule starts and ends everything on a tick. If not, a tick is about 2⁻⁵⁶ of the horizon.
    /// </summary>
    public bool IsWhole { get; }

    /// <summary>No end needs to be later than this tick.</summary>
    public long Horizon { get; }

    /// <summary>The ticks of a duration. One that needs a machine gets at least 1, for which every latest end makes up.</summary>
    public long Length(double duration) => duration > 0 ? Math.Max(1, Down(duration)) : 0;

    /// <summary>The tick of an earliest start, which on a whole grid is a release.</summary>
    public long Down(double time) => (long)(IsWhole ? Math.Round(time * _ticksPerUnit) : Math.Floor(time * _ticksPerUnit));

    /// <summary>The last tick that an end may need, if it must come by a time.</summary>
    public long Until(double time) =>
        Math.Min(Horizon, (long)Math.Clamp(Math.Floor(time * _ticksPerUnit), -1 - Horizon, Horizon) + _lengthened);

    public double TimeOf(long ticks) => Tidy(ticks / _ticksPerUnit);

    /// <summary>How far rounding may have moved a time that was computed from numbers of this size.</summary>
    public double Noise(double size) => _absoluteNoise + RelativeNoise * size;

    /// <summary>The short decimal that a time is within rounding of, if there is one, so that 0.1 + 0.2 is 0.3.</summary>
    public double Tidy(double time)
    {
        var rounded = Math.Round(time * _tidyScale) / _tidyScale;
        return Math.Abs(rounded - time) <= RelativeNoise * Math.Abs(time) ? rounded : time;
    }

    private bool IsTidy(double time) => Math.Round(time * _tidyScale) / _tidyScale == time;

    private long CommonStep(long step, double time)
    {
        for (var rest = (long)Math.Round(time * _tidyScale); rest != 0;)
            (step, rest) = (rest, step % rest);
        return step;
    }
}
