using Solvers.DueWindow.Agreeable;
using Solvers.DueWindow.EqualDurations;
using Solvers.DueWindow.FlatCosts;
using Solvers.DueWindow.General;
using Solvers.DueWindow.SameCosts;

namespace Solvers.DueWindow.Planning;

/// <summary>Every algorithm. The numbers P1 to P5 are those of the problems in the thesis.</summary>
internal static class Methods
{
    private const string General = "Q | ⟨e, d⟩ | Σ(fj(Ej) + gj(Tj)) + h(e, d)";
    private const string Knapsack = "1 | ⟨e, d⟩, D fixed | Σ(αjVj + βjUj) + σe + θd";
    private const string FreeAgreeable = "1 | ⟨e, d⟩, agreeable | Σ(αjEj + βjTj) + γD";

    private static readonly Trait[] KnapsackNeeds = [Traits.OneMachine, Traits.OpenStart, Traits.FixedWidth, Traits.FlatCosts];
    private static readonly Trait[] SlotNeeds =
        [Traits.UnpricedStart, Traits.LinearWidth, Traits.EqualDurations, Traits.LinearCosts];
    private static readonly Trait[] FreeAgreeableNeeds =
        [Traits.OneMachine, Traits.UnpricedStart, Traits.LinearWidth, Traits.FreeWidth, Traits.LinearCosts,
            Traits.AgreeableRatios];

    public static Method KnapsackByTime { get; } = new(
        new("knapsack-by-time", Knapsack, "P4.2: one machine, flat costs and a fixed width. Exact, in O(nD)."),
        KnapsackNeeds,
        session => new KnapsackByTime(session));

    public static Method KnapsackByValue { get; } = new(
        new("knapsack-by-value", Knapsack,
            "P4.2 for long times and small costs. Exact, in O(nU) for an upper bound U on the cost."),
        KnapsackNeeds,
        session => new KnapsackByValue(session));

    public static Method Subsets { get; } = new(
        new("subsets", General, "Any instance of up to about 16 jobs. Exact, in O(2^n·nτ + 3^n·m) for each width."),
        [],
        session => new SubsetTable(session));

    public static Method BranchAndBound { get; } = new(
        new("branch-and-bound", General,
            "Any instance. Local search, and a tree of Lagrangian bounds that ends in a proof if time allows."),
        []);

    public static Method LocalSearch { get; } = new(
        new("local-search", General, "Any instance. Simulated annealing alone, with a quick bound that seldom gives a proof."),
        []);

    /// <summary>In order of preference.</summary>
    public static IReadOnlyList<Method> All { get; } =
    [
        new(
            new("positional-weights", "1 | ⟨e, d⟩, Dmin ≤ D ≤ Dmax | Σ(αEj + βTj) + σe + θd + f(D)",
                "P1: one machine and the same linear costs for all jobs. Exact, in O(n log n)."),
            [Traits.OneMachine, Traits.OpenStart, Traits.LinearCosts, Traits.SameCosts],
            session => new PositionalWeights(session)),
        new(
            new("cheapest-zone", "1 | ⟨e, d⟩ | Σ(αjVj + βjUj) + σe + θd + γD",
                "P4.1: one machine, flat costs and a free window. Exact, in O(n)."),
            [Traits.OneMachine, Traits.OpenStart, Traits.LinearWidth, Traits.FreeWidth, Traits.FlatCosts],
            session => new CheapestZone(session)),
        KnapsackByTime,
        KnapsackByValue,
        new(
            new("knapsack-scheme", Knapsack, "P4.2 within a factor 1 + epsilon (0.1 by default), in O(n² log n + n²/ε)."),
            KnapsackNeeds,
            session => new KnapsackScheme(session)) { IsScheme = true },
        new(
            new("early-work-table", "1 | ⟨e, d⟩ | Σ(αjEj + βjUj) + σe + θd + γD",
                "P5: one machine, linear earliness, flat tardiness and a free window. Exact, in O(nτ)."),
            [Traits.OneMachine, Traits.OpenStart, Traits.LinearWidth, Traits.FreeWidth, Traits.LinearEarliness,
                Traits.FlatTardiness],
            session => new EarlyWorkTable(session)),
        new(
            new("weight-groups", "P | ⟨e, d⟩, Dmin ≤ D ≤ Dmax, pj = p | Σαj(Ej + Tj) + γD",
                "P3.7: identical machines, equal durations, and each job as dear early as tardy. Exact, in O(n log n)."),
            [Traits.EqualSpeeds, .. SlotNeeds, Traits.SymmetricCosts],
            session => new WeightGroups(session)),
        new(
            new("slot-assignment", "1 | ⟨e, d⟩, Dmin ≤ D ≤ Dmax, pj = p | Σ(αjEj + βjTj) + γD",
                "P3.5: one machine, equal durations and linear costs. Exact, in O(n³)."),
            [Traits.OneMachine, .. SlotNeeds],
            session => new SlotAssignment(session)),
        new(
            new("parallel-slot-assignment", "P | ⟨e, d⟩, Dmin ≤ D ≤ Dmax, pj = p | Σ(αjEj + βjTj) + γD",
                "P3.6: identical machines, equal durations and linear costs. Exact, in O(n³ log n)."),
            [Traits.EqualSpeeds, .. SlotNeeds],
            session => new ParallelSlotAssignment(session)),
        new(
            new("zone-table", FreeAgreeable, "P3.4: one machine, agreeable linear costs and a free window. Exact, in O(nτ²)."),
            FreeAgreeableNeeds,
            session => new ZoneTable(session, straddled: false)),
        new(
            new("zone-scheme", FreeAgreeable, "P3.4 within a factor 1 + epsilon (0.1 by default), on O(n³·log²τ / ε²) states."),
            FreeAgreeableNeeds,
            session => new BoxScheme(session)) { IsScheme = true },
        new(
            new("straddled-zone-table", "1 | ⟨e, d⟩, Dmin ≤ D ≤ Dmax, agreeable | Σ(αjEj + βjTj) + σe + θd + γD",
                "P3.3: one machine, agreeable linear costs and limits on the width. Exact, in O(n²τ·Dmax)."),
            [Traits.OneMachine, Traits.OpenStart, Traits.LinearWidth, Traits.LinearCosts, Traits.AgreeableRatios],
            session => new ZoneTable(session, straddled: true)),
        new(
            new("v-shape-table", "1 | ⟨e, d⟩, Dmin ≤ D ≤ Dmax | Σ(f(Ej) + g(Tj)) + h(e, d)",
                "P2.1: one machine, and costs of any shape that are the same for all jobs. Exact, in O(nτ) for each width."),
            [Traits.OneMachine, Traits.SameCosts],
            session => new VShapeTable(session)),
        new(
            new("parallel-blocks", "Qm | ⟨e, d⟩, Dmin ≤ D ≤ Dmax | Σ(f(Ej) + g(Tj)) + h(e, d)",
                "P2: a few identical or uniform machines, and the same costs for all jobs. Exact, "
                    + "in O(n·L^(2m−1)) for each width."),
            [Traits.SameCosts],
            session => new ParallelBlocks(session)),
        new(
            new("parallel-zones", "Qm | ⟨e, d⟩, Dmin ≤ D ≤ Dmax, agreeable | Σ(αjEj + βjTj) + γD",
                "P3.2: a few identical or uniform machines and agreeable linear costs. Exact, in O(n^(m+1)·L^(3m−1))."),
            [Traits.UnpricedStart, Traits.LinearWidth, Traits.LinearCosts, Traits.AgreeableRatios],
            session => new ParallelZones(session)),
        Subsets,
        BranchAndBound,
        LocalSearch,
    ];

    public static Method Named(string name) => All.First(method => method.Name == name);
}
