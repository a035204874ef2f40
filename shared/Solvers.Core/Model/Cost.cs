namespace Solvers.Core;

/// <summary>A corner of a piecewise linear <see cref="Cost"/>.</summary>
public readonly record struct CostPoint(double X, double Y);

/// <summary>
/// A non-decreasing function of x ≥ 0 with f(0) = 0: either fixed + rate·x^power, or straight lines through points.
/// </summary>
public sealed record Cost
{
    private readonly CostPoint[] _points = [];

    private Cost()
    {
    }

    /// <summary>Costs nothing.</summary>
    public static Cost Zero { get; } = new();

    /// <summary>Costs x: the default for earliness and tardiness.</summary>
    public static Cost Unit { get; } = Linear(1);

    /// <summary>The amount charged for any x above 0.</summary>
    public double Fixed { get; private init; }

    /// <summary>The factor of x^<see cref="Power"/>.</summary>
    public double Rate { get; private init; }

    /// <summary>The exponent of x.</summary>
    public double Power { get; private init; } = 1;

    /// <summary>The corners after (0, 0). Empty unless the cost is piecewise linear with more than one slope.</summary>
    public IReadOnlyList<CostPoint> Points => _points;

    /// <summary>Whether the cost is <see cref="Rate"/>·x. Zero is both linear and flat.</summary>
    public bool IsLinear => _points.Length == 0 && Fixed == 0 && Power == 1;

    /// <summary>Whether the cost is <see cref="Fixed"/> alone.</summary>
    public bool IsFlat => _points.Length == 0 && Rate == 0;

    /// <summary>Whether the cost is 0 everywhere.</summary>
    public bool IsZero => IsLinear && IsFlat;

    /// <summary>Whether the slope never falls, with no step at 0.</summary>
    public bool IsConvex
    {
        get
        {
            for (var i = 1; i < _points.Length; i++)
            {
                if (Slope(i) < Slope(i - 1))
                    return false;
            }

            return Fixed == 0 && Power >= 1;
        }
    }

    /// <summary>A number is a linear cost, as in JSON.</summary>
    public static implicit operator Cost(double rate) => Linear(rate);

    /// <summary>rate·x.</summary>
    public static Cost Linear(double rate) => new() { Rate = rate };

    /// <summary>The same amount for any x above 0.</summary>
    public static Cost Flat(double amount) => new() { Fixed = amount };

    /// <summary>fixed + rate·x^power for x above 0.</summary>
    public static Cost Formula(double fixedAmount, double rate, double power = 1) =>
        new() { Fixed = fixedAmount, Rate = rate, Power = rate == 0 && power > 0 ? 1 : power };

    /// <summary>Straight lines from (0, 0) through the points, then on at the last slope.</summary>
    public static Cost Piecewise(params IEnumerable<CostPoint> points)
    {
        CostPoint[] corners = [.. points];
        if (corners.Length == 0)
            throw new ArgumentException("A piecewise cost needs at least one point.", nameof(points));

        // One straight line is a linear cost, and the special cases that need one should see it. The slope must
        // survive as a short decimal, because those cases are recognised in exact decimals.
        var rate = corners[0].Y / corners[0].X;
        var isOneLine = rate >= 0 && Math.Round(rate, 6) == rate && corners[0].X > 0
            && corners.Zip(corners.Skip(1)).All(pair => pair.First.X < pair.Second.X)
            && corners.All(corner => double.IsFinite(corner.Y) && corner.Y == rate * corner.X);
        return isOneLine ? Linear(rate) : new Cost(corners);
    }

    private Cost(CostPoint[] points) => _points = points;

    /// <summary>
    /// The cost of x. Anything up to <see cref="Tolerance.Negligible"/> is free, so rounding cannot trip a step.
    /// </summary>
    public double At(double x)
    {
        if (x <= Tolerance.Negligible)
            return 0;
        if (_points.Length == 0)
            return Rate == 0 ? Fixed : Fixed + Rate * (Power == 1 ? x : Math.Pow(x, Power));

        var (low, high) = (0, _points.Length - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = x <= _points[middle].X ? (low, middle) : (middle + 1, high);
        }

        var (from, to) = (Before(low), _points[low]);
        return to.Y == from.Y ? from.Y : from.Y + (to.Y - from.Y) * (x - from.X) / (to.X - from.X);
    }

    /// <summary>
    /// The largest x that costs at most <paramref name="level"/> ≥ 0: 0 below a step, the far end of a flat stretch,
    /// and infinity if the cost never passes the level.
    /// </summary>
    public double Reach(double level)
    {
        if (_points.Length == 0)
        {
            if (level < Fixed)
                return 0;
            if (Rate == 0)
                return double.PositiveInfinity;
            return Power == 1 ? (level - Fixed) / Rate : Math.Pow((level - Fixed) / Rate, 1 / Power);
        }

        var (low, high) = (0, _points.Length - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = level < _points[middle].Y ? (low, middle) : (middle + 1, high);
        }

        var (from, to) = (Before(low), _points[low]);
        if (to.Y == from.Y)
            return level < from.Y ? 0 : double.PositiveInfinity;
        return Math.Max(0, from.X + (level - from.Y) * (to.X - from.X) / (to.Y - from.Y));
    }

    /// <inheritdoc/>
    public bool Equals(Cost? other) => ReferenceEquals(this, other) || (other is not null
        && (Fixed, Rate, Power) == (other.Fixed, other.Rate, other.Power) && _points.AsSpan().SequenceEqual(other._points));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Fixed, Rate, Power, _points.Length, _points.LastOrDefault());

    private CostPoint Before(int index) => index == 0 ? default : _points[index - 1];

    private double Slope(int index) => (_points[index].Y - Before(index).Y) / (_points[index].X - Before(index).X);
}
