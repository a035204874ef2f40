namespace Solvers.Core;

/// <summary>A breakpoint of a <see cref="TradeoffCurve"/>.</summary>
/// <param name="Budget">The resource spent.</param>
/// <param name="Objective">What a schedule with that budget achieves.</param>
/// <param name="LowerBound">What no schedule with that budget beats.</param>
public readonly record struct TradeoffPoint(double Budget, double Objective, double LowerBound);

/// <summary>The objective against the resource budget.</summary>
/// <param name="Measure">The objective on the curve, such as <c>makespan</c>.</param>
/// <param name="Exact">Whether the straight lines between the points are proven optimal for every budget.</param>
/// <param name="Points">The breakpoints, by rising budget. Past the last one, more resource buys nothing.</param>
public sealed record TradeoffCurve(string Measure, bool Exact, IReadOnlyList<TradeoffPoint> Points)
{
    /// <summary>
    /// How much the objective falls for each further unit of budget, from one point to the next; 0 after the last.
    /// </summary>
    public double GainAfter(int point) => point + 1 < Points.Count
        ? (Points[point].Objective - Points[point + 1].Objective) / (Points[point + 1].Budget - Points[point].Budget)
        : 0;
}
