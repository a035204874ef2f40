using System.Diagnostics;
using Solvers.Catalog;
using Solvers.Compressible;
using Solvers.Core;
using static Solvers.Deteriorating.DeterioratingObjective;

namespace Solvers.Benchmarks.OneMachine;

/// <summary>Times whole solves, with validation, planning and the check, at two sizes ten times apart.</summary>
internal sealed class ScalingSuite : Suite
{
    private const int Million = 1_000_000;
    private const int Repeats = 3;

    private static readonly (string Name, int Jobs, string Algorithm, Func<RandomInstances, Instance> Make)[] Cases =
    [
        (
            "tardiness, agreeable",
            Million,
            "agreeable-sort",
            made => made.Deteriorating(TotalTardiness, a => new() { Duration = a, Growth = 1e-6, Due = 1000 * a })),
        ("sum of ends, own duration", Million, "shortest-first", made => made.Deteriorating(
            TotalCompletion, a => new() { Duration = a, Growth = 1e-6, Compression = 0.5, MaxResource = 1 })),
        ("least resource, own growth", Million, "fastest-growth-first", made => RandomInstances.Limited(
            made.Deteriorating(Makespan, a => new() { Duration = 5, Growth = a * 1e-8, Compression = 1, MaxResource = 2 }))),
        ("makespan, scaled", Million, "scaled-by-growth", made => made.Deteriorating(
            Makespan, a => new() { Duration = a * 1e-8, Growth = a * 1e-8, Compression = a * 1e-8, MaxResource = 0.5 })),
        ("makespan, no budget", Million, "fixed-resource", made => made.Deteriorating(Makespan) with { Budget = null }),
        ("compressible makespan", Million, "best-compression-first", made => made.Compressible(CompressibleObjective.Makespan)),
        (
            "compressible releases",
            Million,
            "earliest-release",
            made => made.Compressible(CompressibleObjective.Makespan, change: job => job with { Release = job.Due })),
        ("compressible lateness", Million, "earliest-due-date", made => made.Compressible(CompressibleObjective.MaxLateness)),
        ("compressible completion", Million, "shortest-first", made => made.Compressible(
            CompressibleObjective.TotalCompletion, change: job => job with { Weight = 1, Compression = 0.5, MaxResource = 1 })),
        ("tardiness, two dates", 10_000, "few-due-dates", made => made.Tardiness(a => Math.Round(a * 1e-6, 8), twoDates: true)),
        (
            "lateness with links",
            10_000,
            "earliest-due-date",
            made => made.Compressible(CompressibleObjective.MaxLateness, linked: true)),
        (
            "cost with links, common",
            10_000,
            "least-cost-last",
            made => made.Compressible(CompressibleObjective.MaxCost, linked: true, job => job with { Compression = 0.1 })),
        ("cost with links", 10_000, "cost-bisection", made => made.Compressible(CompressibleObjective.MaxCost, linked: true)),
    ];

    public override string Name => "one-machine-scaling";

    public override string Description => "The polynomial one-machine cases, at up to a million jobs.";

    public override void Run(SuiteSettings settings)
    {
        var table = new Table(
            "case", "algorithm", "jobs", "status", "seconds", "a tenth", "ratio", "MB allocated", "collecting", "in the kernel");
        foreach (var (name, jobs, algorithm, make) in Cases.Where(entry => settings.Includes(entry.Name)))
        {
            var options = new SolveOptions
            {
                Algorithm = algorithm,
                Threads = settings.Threads,
                TimeLimit = settings.Seconds ?? 60,
            };

            // The large size goes first, so that the small one is timed on fully compiled code.
            var large = Time(make(new RandomInstances(jobs)), options);
            var small = Time(make(new RandomInstances(jobs / 10)), options);
            table.Row(
                name, algorithm, jobs, large.Status, large.Seconds, small.Seconds, Math.Round(large.Seconds / small.Seconds, 1),
                    large.Bytes >> 20, large.Collecting.TotalSeconds, large.InKernel.TotalSeconds);
        }
    }

    private static Timing Time(Instance instance, SolveOptions options) => Enumerable.Range(0, Repeats).Select(_ =>
    {
        GC.Collect();
        var (bytes, collecting, inKernel) =
            (GC.GetTotalAllocatedBytes(), GC.GetTotalPauseDuration(), Environment.CpuUsage.PrivilegedTime);
        var clock = Stopwatch.StartNew();
        var status = Solver.Solve(instance, options).Status;
        return new Timing(
            status,
            clock.Elapsed.TotalSeconds,
            GC.GetTotalAllocatedBytes() - bytes,
            GC.GetTotalPauseDuration() - collecting,
            Environment.CpuUsage.PrivilegedTime - inKernel);
    }).OrderBy(timing => timing.Seconds).First();

    /// <summary>Collections and the kernel's page faults are what grows faster than the jobs, so they are shown apart.</summary>
    private sealed record Timing(SolveStatus Status, double Seconds, long Bytes, TimeSpan Collecting, TimeSpan InKernel);
}
