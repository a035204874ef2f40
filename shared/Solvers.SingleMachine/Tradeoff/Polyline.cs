using Solvers.Core;

namespace Solvers.SingleMachine;

/// <summary>
/// A continuous value that never rises with the budget: straight between its corners, and level after the last.
/// </summary>
internal sealed class Polyline
{
    /// <summary>Keeps a result well under the size of a message.</summary>
    private const int MostPoints = 4000;

    private readonly List<(double Budget, double Value)> _corners = [];

    /// <summary>Takes points by rising budget from 0, and keeps those where the line bends.</summary>
    public Polyline(IEnumerable<(double Budget, double Value)> points)
    {
        foreach (var point in points)
        {
            if (_corners is [.., var before, var last]
                && Math.Abs(Between(before, point, last.Budget) - last.Value) <= 1e-13 * Math.Abs(last.Value))
                _corners[^1] = point;
            else if (_corners.Count == 0 || point.Budget > _corners[^1].Budget)
                _corners.Add(point);
        }

        while (_corners is [.., var before, var last] && last.Value >= before.Value)
            _corners.RemoveAt(_corners.Count - 1);
    }

    public IReadOnlyList<(double Budget, double Value)> Corners => _corners;

    public static Polyline Read(BinaryReader reader) => new(reader.ReadMany(() => (reader.ReadDouble(), reader.ReadDouble())));

    public void Write(BinaryWriter writer) => writer.WriteMany(_corners, corner =>
    {
        writer.Write(corner.Budget);
        writer.Write(corner.Value);
    });

    public double At(double budget)
    {
        var next = ~_corners.BinarySearch((budget, double.PositiveInfinity));
        return next == _corners.Count ? _corners[^1].Value : Between(_corners[next - 1], _corners[next], budget);
    }

    /// <summary>The lower envelope of this line and another.</summary>
    public Polyline Min(Polyline other)
    {
        List<(double Budget, double Value)> points = [];
        var previous = 0.0;
        var lead = 0.0;
        foreach (var budget in _corners.Concat(other._corners).Select(corner => corner.Budget).Order())
        {
            var mine = At(budget);
            var theirs = other.At(budget);
            if (Math.Sign(lead) * Math.Sign(mine - theirs) < 0
                && previous + (budget - previous) * (lead / (lead - (mine - theirs))) is var crossing && crossing < budget)
                points.Add((crossing, Math.Min(At(crossing), other.At(crossing))));
            points.Add((budget, Math.Min(mine, theirs)));
            previous = budget;
            lead = mine - theirs;
        }

        return new Polyline(points);
    }

    /// <summary>The curve for users. Too many corners are thinned out, and then the lines between them are not exact.</summary>
    /// <param name="measure">The value's name.</param>
    /// <param name="bound">A lower bound at any budget; null if the line is proven optimal.</param>
    public TradeoffCurve ToCurve(string measure, Func<double, double>? bound = null)
    {
        var count = Math.Min(_corners.Count, bound is null ? MostPoints : MostPoints / 10);
        var points = Enumerable.Range(0, count)
            .Select(i => _corners[(int)((long)i * (_corners.Count - 1) / Math.Max(1, count - 1))])
            .Select(corner => new TradeoffPoint(
                corner.Budget, corner.Value, Math.Min(corner.Value, bound?.Invoke(corner.Budget) ?? corner.Value)));
        return new TradeoffCurve(measure, bound is null && count == _corners.Count, [.. points]);
    }

    private static double Between((double Budget, double Value) from, (double Budget, double Value) to, double budget) =>
        budget == from.Budget
            ? from.Value
            : to.Value + (from.Value - to.Value) * ((to.Budget - budget) / (to.Budget - from.Budget));
}
