using static Solvers.DueWindow.Algorithms.Running.InstanceTraits;

namespace Solvers.DueWindow.Algorithms.Running;

/// <summary>Every algorithm. The numbers P1 to P5 are those of the problems in the thesis.</summary>
internal static class DueWindowAlgorithms
{
    private const string General = "Q | ⟨e, d⟩ | Σ(fj(Ej) + gj(Tj)) + h(e, d)";
    private const string Knapsack = "1 | ⟨e, d⟩, D fixed | Σ(αjVj + βjUj) + σe + θd";
    private const string FreeAgreeable = "1 | ⟨e, d⟩, agreeable | Σ(αjEj + βjTj) + γD";

    private static readonly InstanceTrait[] KnapsackNeeds = [OneMachine, OpenStart, FixedWidth, FlatCosts];
    private static readonly InstanceTrait[] SlotNeeds =
        [UnpricedStart, LinearWidth, EqualDurations, LinearCosts];
    private static readonly InstanceTrait[] FreeAgreeableNeeds =
        [OneMachine, UnpricedStart, LinearWidth, FreeWidth, LinearCosts,
            AgreeableRatios];

    public static DueWindowAlgorithm KnapsackByTime { get; } = new(
        new("knapsack-by-time", Knapsack, "P4.2: one machine, flat costs and a fixed width. Exact, in O(nD)."),
        KnapsackNeeds,
        context => new KnapsackByTime(context));

    public static DueWindowAlgorithm KnapsackByValue { get; } = new(
        new("knapsack-by-value", Knapsack,
            "P4.2 for long times and small costs. Exact, in O(nU) for an upper bound U on the cost."),
        KnapsackNeeds,
        context => new KnapsackByValue(context));

    public static DueWindowAlgorithm Subsets { get; } = new(
        new("subsets", General, "Any instance of up to about 16 jobs. Exact, in O(2^n·nτ + 3^n·m) for each width."),
        [],
        context => new Subsets(context))
    {
        DepthFor = SubsetPieces.DepthFor,
    };

    public static DueWindowAlgorithm BranchAndBound { get; } = new(
        new("branch-and-bound", General,
            "Any instance. Local search, and a tree of Lagrangian bounds that ends in a proof if time allows."),
        []);

    public static DueWindowAlgorithm LocalSearch { get; } = new(
        new("local-search", General, "Any instance. Simulated annealing alone, with a quick bound that seldom gives a proof."),
        []);

    /// <summary>In order of preference.</summary>
    public static IReadOnlyList<DueWindowAlgorithm> All { get; } =
    [
        new(
            new("positional-weights", "1 | ⟨e, d⟩, Dmin ≤ D ≤ Dmax | Σ(αEj + βTj) + σe + θd + f(D)",
                "P1: one machine and the same linear costs for all jobs. Exact, in O(n log n)."),
            [OneMachine, OpenStart, LinearCosts, SameCosts],
            context => new PositionalWeights(context)),
        new(
            new("cheapest-zone", "1 | ⟨e, d⟩ | Σ(αjVj + βjUj) + σe + θd + γD",
                "P4.1: one machine, flat costs and a free window. Exact, in O(n)."),
            [OneMachine, OpenStart, LinearWidth, FreeWidth, FlatCosts],
            context => new CheapestZone(context)),
        KnapsackByTime,
        KnapsackByValue,
        new(
            new("knapsack-scheme", Knapsack, "P4.2 within a factor 1 + epsilon (0.1 by default), in O(n² log n + n²/ε)."),
            KnapsackNeeds,
            context => new KnapsackScheme(context)) { IsScheme = true },
        new(
            new("early-work-table", "1 | ⟨e, d⟩ | Σ(αjEj + βjUj) + σe + θd + γD",
                "P5: one machine, linear earliness, flat tardiness and a free window. Exact, in O(nτ)."),
            [OneMachine, OpenStart, LinearWidth, FreeWidth, LinearEarliness,
                FlatTardiness],
            context => new EarlyWorkTable(context)),
        new(
            new("weight-groups", "P | ⟨e, d⟩, Dmin ≤ D ≤ Dmax, pj = p | Σαj(Ej + Tj) + γD",
                "P3.7: identical machines, equal durations, and each job as dear early as tardy. Exact, in O(n log n)."),
            [EqualSpeeds, .. SlotNeeds, SymmetricCosts],
            context => new WeightGroups(context)),
        new(
            new("slot-assignment", "1 | ⟨e, d⟩, Dmin ≤ D ≤ Dmax, pj = p | Σ(αjEj + βjTj) + γD",
                "P3.5: one machine, equal durations and linear costs. Exact, in O(n³)."),
            [OneMachine, .. SlotNeeds],
            context => new SlotAssignment(context)),
        new(
            new("parallel-slot-assignment", "P | ⟨e, d⟩, Dmin ≤ D ≤ Dmax, pj = p | Σ(αjEj + βjTj) + γD",
                "P3.6: identical machines, equal durations and linear costs. Exact, in O(n³ log n)."),
            [EqualSpeeds, .. SlotNeeds],
            context => new ParallelSlotAssignment(context)),
        new(
            new("zone-table", FreeAgreeable, "P3.4: one machine, agreeable linear costs and a free window. Exact, in O(nτ²)."),
            FreeAgreeableNeeds,
            context => new ZoneTable(context)),
        new(
            new("zone-scheme", FreeAgreeable, "P3.4 within a factor 1 + epsilon (0.1 by default), on O(n³·log²τ / ε²) states."),
            FreeAgreeableNeeds,
            context => new ZoneScheme(context)) { IsScheme = true },
        new(
            new("straddled-zone-table", "1 | ⟨e, d⟩, Dmin ≤ D ≤ Dmax, agreeable | Σ(αjEj + βjTj) + σe + θd + γD",
                "P3.3: one machine, agreeable linear costs and limits on the width. Exact, in O(n²τ·Dmax)."),
            [OneMachine, OpenStart, LinearWidth, LinearCosts, AgreeableRatios],
            context => new StraddledZoneTable(context)),
        new(
            new("v-shape-table", "1 | ⟨e, d⟩, Dmin ≤ D ≤ Dmax | Σ(f(Ej) + g(Tj)) + h(e, d)",
                "P2.1: one machine, and costs of any shape that are the same for all jobs. Exact, in O(nτ) for each width."),
            [OneMachine, SameCosts],
            context => new VShapeTable(context)),
        new(
            new("parallel-blocks", "Qm | ⟨e, d⟩, Dmin ≤ D ≤ Dmax | Σ(f(Ej) + g(Tj)) + h(e, d)",
                "P2: a few identical or uniform machines, and the same costs for all jobs. Exact, "
                    + "in O(n·L^(2m−1)) for each width."),
            [SameCosts],
            context => new ParallelBlocks(context)),
        new(
            new("parallel-zones", "Qm | ⟨e, d⟩, Dmin ≤ D ≤ Dmax, agreeable | Σ(αjEj + βjTj) + γD",
                "P3.2: a few identical or uniform machines and agreeable linear costs. Exact, in O(n^(m+1)·L^(3m−1))."),
            [UnpricedStart, LinearWidth, LinearCosts, AgreeableRatios],
            context => new ParallelZones(context)),
        Subsets,
        BranchAndBound,
        LocalSearch,
    ];

    public static DueWindowAlgorithm Named(string name) => All.First(algorithm => algorithm.Name == name);
}
