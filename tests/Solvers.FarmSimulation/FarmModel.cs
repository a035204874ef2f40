using Solvers.Core;

namespace Solvers.FarmSimulation;

/// <summary>The farm that is simulated. The costs are those that docs/benchmarks.md gives for the real one.</summary>
/// <param name="Workers">How many there are, each with one slot of one thread.</param>
internal sealed record FarmModel(int Workers)
{
    /// <summary>
    /// The counted work that a worker does in a simulated second. With less, a short proof stands for a long one.
    /// </summary>
    public double WorkPerSecond { get; init; } = Budget.WorkPerSecond;

    /// <summary>From the end of a slice to the start of the next, for a small part of a run that has no other.</summary>
    public double HandoverSeconds { get; init; } = 0.03;

    /// <summary>The share of that time in which the farm serves no other report or claim of the run.</summary>
    public double SerialSeconds { get; init; } = 0.0075;

    /// <summary>What each byte of a part adds to its handover.</summary>
    public double SecondsPerByte { get; init; } = 110e-9;

    /// <summary>The way of news, a request or a bulletin through the broker.</summary>
    public double DeliverySeconds { get; init; } = 0.005;
}
