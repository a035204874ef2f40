namespace Solvers.Core;

/// <summary>
/// A piece of a run's work, as plain data that any worker can take up: a set of subtrees, a range of widths, or a
/// search with its elite schedules.
/// </summary>
/// <param name="Kind">
/// A short word that tells the family how to read <paramref name="Data"/>, and users what a worker is doing.
/// </param>
/// <param name="Data">
/// The family's own encoding. It outlives the process, so it starts with a version where that could change.
/// </param>
/// <param name="LowerBound">
/// What no schedule in this part beats. Null for a part that only looks for good schedules and holds none of the
/// search space, so that a proof does not wait for it.
/// </param>
public sealed record Part(string Kind, byte[] Data, double? LowerBound)
{
    /// <summary>The whole search space, with which every run starts.</summary>
    public static Part Whole { get; } = new("whole", [], double.NegativeInfinity);

    /// <summary>Whether this is the start of a run.</summary>
    public bool IsWhole => Kind == Whole.Kind;
}

/// <summary>Why no schedule exists.</summary>
/// <param name="Reason">The cause, in the user's terms.</param>
/// <param name="Conflict">The ids of the jobs or operations involved.</param>
public sealed record Infeasibility(string Reason, IReadOnlyList<string>? Conflict = null);

/// <summary>
/// What became of a part. Each of its schedules either lies in one of <paramref name="Open"/>, or costs at least
/// <paramref name="ClosedBound"/>. Every claim of optimality or infeasibility rests on that invariant alone.
/// </summary>
/// <param name="ClosedBound">
/// A lower bound on everything that is not handed on: the optimum after an exact algorithm, the level that a search
/// pruned at, a mere relaxation after a heuristic, and infinity if nothing was closed or nothing closed is feasible.
/// </param>
/// <param name="Open">The work still to do.</param>
public sealed record PartOutcome(double ClosedBound, IReadOnlyList<Part> Open)
{
    /// <summary>The explanation to give if the whole instance turns out to have no schedule.</summary>
    public Infeasibility? Infeasibility { get; init; }

    /// <summary>The algorithm that really ran, if the planned one gave way to another.</summary>
    public AlgorithmInfo? Algorithm { get; init; }

    /// <summary>Sentences for the user, such as why a table did not fit.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The curve, if <see cref="SolveOptions.Tradeoff"/> asked for one.</summary>
    public TradeoffCurve? Tradeoff { get; init; }

    /// <summary>The part is done with, and none of its schedules beats the bound.</summary>
    public static PartOutcome Closed(double bound) => new(bound, []);

    /// <summary>The part holds no valid schedule.</summary>
    public static PartOutcome Infeasible(string reason, IReadOnlyList<string>? conflict = null) =>
        new(double.PositiveInfinity, []) { Infeasibility = new(reason, conflict) };
}
