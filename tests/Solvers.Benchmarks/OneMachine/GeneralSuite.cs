using System.Diagnostics;
using Solvers.Catalog;
using Solvers.Compressible;
using Solvers.Core;
using static Solvers.Deteriorating.DeterioratingObjective;

namespace Solvers.Benchmarks.OneMachine;

/// <summary>The hard cases: proofs at small sizes, and the gap that a short run leaves at large ones.</summary>
internal sealed class GeneralSuite : Suite
{
    private static readonly (string Name, Func<RandomInstances, Instance> Make)[] Cases =
    [
        ("tardiness", made => made.Tardiness()),
        ("makespan", made => made.Deteriorating(Makespan)),
        ("sum of ends", made => made.Deteriorating(TotalCompletion)),
        ("resource for makespan", made => RandomInstances.Limited(made.Deteriorating(Makespan))),
        ("resource for sum of ends", made => RandomInstances.Limited(made.Deteriorating(TotalCompletion))),
        ("weighted ends", made => made.Compressible(CompressibleObjective.TotalCompletion)),
        ("weighted ends, links", made => made.Compressible(CompressibleObjective.TotalCompletion, linked: true)),
    ];

    private static readonly (int Jobs, int Instances, double Seconds)[] Sizes =
        [(18, 5, 60), (22, 1, 60), (100, 1, 1), (10_000, 1, 2)];

    public override string Name => "one-machine-general";

    public override string Description => "The one-machine cases without structure, from 18 to 10,000 jobs.";

    public override void Run(SuiteSettings settings)
    {
        var table = new Table("case/jobs", "proved", "worst seconds", "worst gap", "process peak MB");
        foreach (var (jobs, instances, seconds) in Sizes)
        {
            foreach (var (name, make) in Cases.Where(entry => settings.Includes($"{entry.Name}/{jobs}")))
            {
                var options = new SolveOptions { Threads = settings.Threads, TimeLimit = settings.Seconds ?? seconds };
                var results = Enumerable.Range(0, instances)
                    .Select(seed => Solver.Solve(make(new RandomInstances(jobs, seed)), options)).ToList();
                using var process = Process.GetCurrentProcess();
                table.Row(
                    $"{name}/{jobs}", $"{results.Count(result => result.Status == SolveStatus.Optimal)} of {instances}",
                    results.Max(result => result.Seconds),
                    Table.Percent(results.Max(result => result.Gap ?? 1)),
                    process.PeakWorkingSet64 >> 20);
            }
        }
    }
}
