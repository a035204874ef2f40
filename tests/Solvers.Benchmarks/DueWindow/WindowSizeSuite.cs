using Solvers.Catalog;
using Solvers.Core;
using Solvers.DueWindow;

namespace Solvers.Benchmarks.DueWindow;

/// <summary>How large an instance each algorithm takes.</summary>
internal sealed class WindowSizeSuite : Suite
{
    private static readonly (string Name, string Algorithm, Func<DueWindowInstance> Build)[] Cases =
    [
        ("P1, 1,000,000 jobs", "positional-weights", () => SeededInstances.SameLinear(1_000_000)),
        ("P2.1, 500 jobs ≤ 20", "v-shape-table", () => SeededInstances.SameCurved(500, 20, 1)),
        ("P2, 24 jobs ≤ 10, 2 machines", "parallel-blocks", () => SeededInstances.SameCurved(24, 10, 2, 12)),
        ("P3.2, 12 jobs ≤ 10, 2 machines", "parallel-zones", () => SeededInstances.Agreeable(12, 10, 2, 6)),
        ("P3.3, 150 jobs ≤ 20, D ≤ 300", "straddled-zone-table", () => SeededInstances.Agreeable(150, 20, 1, 300)),
        ("P3.4, 300 jobs ≤ 20", "zone-table", () => SeededInstances.Agreeable(300, 20, 1, null)),
        ("P3.4, 40 jobs ≤ 1,000,000", "zone-scheme", () => SeededInstances.Agreeable(40, 1_000_000, 1, null)),
        ("P3.5, 1,000 jobs", "slot-assignment", () => SeededInstances.Units(1000, 1)),
        ("P3.6, 1,000 jobs, 4 machines", "parallel-slot-assignment", () => SeededInstances.Units(1000, 4)),
        ("P3.7, 1,000,000 jobs", "weight-groups", () => SeededInstances.SymmetricUnits(1_000_000)),
        ("P4.1, 1,000,000 jobs", "cheapest-zone", () => SeededInstances.Flat(1_000_000, 1000, null)),
        ("P4.2, 10,000 jobs, D = 100,000", "knapsack-by-time", () => SeededInstances.Flat(10_000, 1000, 100_000)),
        ("P4.2, 10,000 jobs, costs ≤ 50", "knapsack-by-value", () => SeededInstances.Flat(10_000, 50, 100_000)),
        ("P4.2, 5,000 jobs", "knapsack-scheme", () => SeededInstances.Flat(5000, 1_000_000, 50_000)),
        ("P5, 5,000 jobs ≤ 100", "early-work-table", () => SeededInstances.FlatTardiness(5000)),
        ("mixed, 15 jobs, 2 machines", "subsets", () => SeededInstances.Mixed(15, 2)),
        ("mixed, 25 jobs", "branch-and-bound", () => SeededInstances.Mixed(25, 1)),
        ("mixed, 100 jobs, 3 machines", "branch-and-bound", () => SeededInstances.Mixed(100, 3)),
        ("linear, 3,000 jobs", "branch-and-bound", () => SeededInstances.Linear(3000, 1)),
        ("linear, 3,000 jobs, 20 machines", "branch-and-bound", () => SeededInstances.Linear(3000, 20)),
        ("linear, 100,000 jobs", "branch-and-bound", () => SeededInstances.Linear(100_000, 1)),
    ];

    public override string Name => "due-window-sizes";

    public override string Description => "Each due-window algorithm on a large seeded instance, at 10 s each. It reads no file.";

    public override void Run(SuiteSettings settings)
    {
        var table = new Table("instance", "algorithm", "status", "gap", "seconds", "peak MB");
        foreach (var (name, algorithm, build) in Cases.Where(each => settings.Includes(each.Name)))
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            long peak = 0;
            using var sampler = new Timer(_ =>
                Volatile.Write(ref peak, Math.Max(Volatile.Read(ref peak), Environment.WorkingSet)), null, 0, 20);
            var result = Solver.Solve(build(),
                new SolveOptions { Algorithm = algorithm, TimeLimit = settings.Seconds ?? 10, Threads = settings.Threads });
            table.Row(name, result.Algorithm, result.Status, Table.Percent(result.Gap!.Value), result.Seconds,
                Math.Max(Volatile.Read(ref peak), Environment.WorkingSet) >> 20);
        }
    }
}
