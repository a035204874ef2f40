using System.Collections.Concurrent;
using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using Solvers.Catalog;
using Solvers.Core;
using Solvers.FarmSimulation;

namespace Solvers.Benchmarks;

/// <summary>How proofs and schedules gain from more workers, on a <see cref="SimulatedFarm"/>.</summary>
internal sealed partial class SimulatedFarmSuite : Suite
{
    private const double Seconds = 3600;

    /// <summary>Solved first in each family, or the compiling of its hot code would count as the first row's CPU time.</summary>
    private const double WarmUpWork = 1e6;

    private readonly Option<string[]> _instances = new("--instances")
    {
        Description = "Each a published job shop such as la38, a file, or FAMILY:JOBSxMACHINES:SEED[:OBJECTIVE[:FEATURES]].",
        AllowMultipleArgumentsPerToken = true,
        DefaultValueFactory = _ => ["la38"],
    };
    private readonly Option<string[]> _workers = new("--workers")
    {
        Description = "The numbers of workers; speed-ups are against the first. 8:10 gives 8 workers a limit of 10 s.",
        AllowMultipleArgumentsPerToken = true,
        DefaultValueFactory = _ => ["1", "8", "64"],
    };
    private readonly Option<int> _seeds = new("--seeds") { Description = "How many seeds.", DefaultValueFactory = _ => 3 };
    private readonly Option<double> _rate = new("--work-rate")
    {
        Description = "A worker's counted work in a simulated second. With less, a short proof stands for a long one.",
        DefaultValueFactory = _ => Budget.WorkPerSecond,
    };
    private readonly Option<string> _algorithm = new("--algorithm") { Description = "The algorithm to ask for." };
    private readonly Option<int?> _memory = new("--memory-limit") { Description = "Megabytes for each worker's tables." };

    public override string Name => "farm-simulated";

    public override string Description => "Proofs and schedules on many simulated workers, with counted work as the clock.";

    public override IEnumerable<Option> Options => [_instances, _workers, _seeds, _rate, _algorithm, _memory];

    public override void Run(SuiteSettings settings)
    {
        var parsed = settings.CommandLine!;
        var seeds = Enumerable.Range(settings.Seed ?? 0, Math.Max(1, parsed.GetValue(_seeds))).ToList();
        var rows = (
            from instance in parsed.GetValue(_instances)!.SelectMany(name => Load(name, settings))
            from farm in parsed.GetValue(_workers)!.Select(workers => workers.Split(':'))
            let seconds = farm is [_, var limit] ? double.Parse(limit, CultureInfo.InvariantCulture) : settings.Seconds ?? Seconds
            select new Row(instance, Number(farm[0]), seconds, [])).ToList();

        // Whole simulations side by side keep the cores busier than one that waits at its barriers.
        var jobs = rows.SelectMany(row => seeds.Select(seed => (Row: row, Seed: seed))).ToList();
        var threadsEach = Math.Max(1, settings.Threads / Math.Max(1, jobs.Count));
        foreach (var row in rows.DistinctBy(row => row.Instance.Problem))
            Simulate(row with { Workers = 1, Seconds = WarmUpWork / parsed.GetValue(_rate) }, seeds[0]);
        var runs = Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering).AsParallel().AsOrdered()
            .WithDegreeOfParallelism(settings.Threads).WithMergeOptions(ParallelMergeOptions.NotBuffered)
            .Select(job => (job.Row, Run: Simulate(job.Row, job.Seed)));

        var proofs = new Table(
            "instance", "workers", "proved", "seconds", "speed-up", "work", "busy", "slices", "CPU µs a unit", "by seed");
        foreach (var (row, run) in runs)
        {
            row.Runs.Add(run);
            if (row.Runs.Count == seeds.Count)
                PrintProof(proofs, row, rows.First(other => ReferenceEquals(other.Instance, row.Instance)));
        }

        PrintObjectives(rows);
        HasFailed = rows.GroupBy(row => (object)row.Instance, ReferenceEqualityComparer.Instance).Any(Contradict);

        SimulatedRun Simulate(Row row, int seed)
        {
            var options = new SolveOptions
            {
                TimeLimit = row.Seconds,
                Seed = seed,
                Focus = settings.Focus,
                Algorithm = parsed.GetValue(_algorithm),
                MemoryLimit = parsed.GetValue(_memory),
            };
            var model = new FarmModel(row.Workers) { WorkPerSecond = parsed.GetValue(_rate) };
            return new SimulatedFarm(Families.Named(row.Instance.Problem), row.Instance, options, model, threadsEach).Run();
        }
    }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<Instance> Load(string name, SuiteSettings settings)
    {
        if (DueWindow.SeededInstances.Named(name) is { } window)
            return [window];
        if (Generated().Match(name) is { Success: true } match)
        {
            string? Field(string field) => match.Groups[field].Value is [_, ..] value ? value : null;
            int? machines = Field("machines") is { } count ? Number(count) : null;
            var generator = InstanceGenerator.WithFeatures(
                Field("family")!, Number(Field("jobs")!), machines, Field("objective"), Field("features"));
            return [InstanceJson.Parse(generator.Generate(Number(Field("seed")!))) with { Name = name }];
        }

        return InstanceFile.Load(File.Exists(name) ? name : settings.PathOf($"job-shop/{name}"))
            .Select(loaded => loaded.Instance with { Name = loaded.Instance.Name ?? Path.GetFileNameWithoutExtension(name) })
            .Where(instance => settings.Includes(instance.Name!));
    }

    /// <summary>The speed-up and the work are against the instance's first row, and need every run of both proved.</summary>
    private static void PrintProof(Table table, Row row, Row first)
    {
        var areComparable = row.Runs.Concat(first.Runs).All(run => run.IsProved);
        table.Row(
            row.Instance.Name,
            row.Workers,
            $"{row.Runs.Count(run => run.IsProved)} of {row.Runs.Count}",
            Math.Round(row.Mean(run => run.Seconds), 2),
            areComparable ? Math.Round(first.Mean(run => run.Seconds) / row.Mean(run => run.Seconds), 2) : null,
            areComparable ? Math.Round(row.Mean(run => run.Work) / first.Mean(run => run.Work), 2) : null,
            Table.Percent(row.Mean(run => run.BusyShare)),
            Math.Round(row.Mean(run => run.Slices)),
            Math.Round(row.Mean(run => run.CpuPerWork), 2),
            string.Join(' ', row.Runs.Select(run => run.Seconds.ToString("0.0", CultureInfo.InvariantCulture))));
    }

    private static void PrintObjectives(List<Row> rows)
    {
        var table = new Table(
            "instance", "workers", "limit, s", "after a tenth", "after half", "objective", "bound", "by seed");
        foreach (var row in rows)
        {
            double? Objective(double seconds) => row.Runs.Select(run => run.At(seconds).Objective).ToList() is var values
                && values.Contains(null) ? null : values.Average();
            table.Row(
                row.Instance.Name,
                row.Workers,
                row.Seconds,
                Objective(row.Seconds / 10),
                Objective(row.Seconds / 2),
                Objective(double.PositiveInfinity),
                row.Runs.Average(run => run.End.LowerBound),
                string.Join(' ', row.Runs.Select(run => $"{run.End.Objective:0.###}")));
        }
    }

    /// <summary>Whether one run's bound is above another's checked schedule, which no ledger can see by itself.</summary>
    private static bool Contradict(IEnumerable<Row> rows)
    {
        var ends = rows.SelectMany(row => row.Runs).Select(run => run.End).ToList();
        if (ends.Max(end => end.LowerBound) is not { } bound || ends.Min(end => end.Objective) is not { } objective
            || bound <= objective || Tolerance.Close(bound, objective))
            return false;
        Console.WriteLine($"{rows.First().Instance.Name}: one run has the bound {bound}, and another a schedule of {objective}.");
        return true;
    }

    [GeneratedRegex(
        @"^(?<family>[a-z-]+):(?<jobs>\d+)(x(?<machines>\d+))?:(?<seed>\d+)(:(?<objective>[^:]*)(:(?<features>.+))?)?$")]
    private static partial Regex Generated();

    private sealed record Row(Instance Instance, int Workers, double Seconds, List<SimulatedRun> Runs)
    {
        public double Mean(Func<SimulatedRun, double> figure) => Runs.Average(figure);
    }
}
