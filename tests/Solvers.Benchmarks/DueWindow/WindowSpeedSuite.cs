using Solvers.Core;
using Solvers.DueWindow;
using Solvers.DueWindow.Algorithms.Running;
using Solvers.DueWindow.Algorithms.Shared;
using Solvers.DueWindow.Algorithms.Tables;

namespace Solvers.Benchmarks.DueWindow;

/// <summary>The vector tables against their plain twins, and the split programmes on several threads against one.</summary>
internal sealed class WindowSpeedSuite : Suite
{
    private static readonly (string Algorithm, DueWindowInstance Instance)[] Dense =
    [
        ("v-shape-table", SeededInstances.SameCurved(400, 20, 1)),
        ("straddled-zone-table", SeededInstances.Agreeable(70, 40, 1, 140)),
        ("zone-table", SeededInstances.Agreeable(150, 20, 1, null)),
        ("knapsack-by-time", SeededInstances.Flat(10_000, 1000, 100_000)),
        ("knapsack-by-value", SeededInstances.Flat(6000, 50, 60_000)),
        ("early-work-table", SeededInstances.FlatTardiness(5000)),
    ];

    private static readonly (string Algorithm, DueWindowInstance Instance)[] Split =
    [
        ("parallel-blocks", SeededInstances.SameCurved(20, 10, 2, 60)),
        ("parallel-zones", SeededInstances.Agreeable(13, 10, 2, 6)),
        ("straddled-zone-table", SeededInstances.Agreeable(150, 20, 1, 300)),
        ("subsets", SeededInstances.Mixed(16, 1)),
    ];

    public override string Name => "due-window-speed";

    public override string Description =>
        "Due-window tables: vectors against plain loops, and threads against one. It reads no file.";

    public override void Run(SuiteSettings settings)
    {
        var vectors = new Table("table", "jobs", "plain s", "vector s", "ratio");
        foreach (var (algorithm, instance) in Dense.Where(each => settings.Includes($"vector-{each.Algorithm}")))
            Compare(vectors, algorithm, instance, (1, true), (1, false));
        var threads = new Table("programme", "jobs", "1 thread s", $"{settings.Threads} threads s", "ratio");
        foreach (var (algorithm, instance) in Split.Where(each => settings.Includes($"threads-{each.Algorithm}")))
            Compare(threads, algorithm, instance, (1, false), (settings.Threads, false));
    }

    /// <summary>The best of three runs each, in turn, so that neither side pays for compiling or for a noisy moment.</summary>
    private static void Compare(
        Table table, string algorithm, DueWindowInstance instance, params (int Threads, bool Plain)[] sides)
    {
        var runs = Enumerable.Repeat(sides, 3).SelectMany(each => each)
            .Select(side => Time(algorithm, instance, side.Threads, side.Plain)).ToList();
        if (runs.Any(run => !Tolerance.Close(run.Objective, runs[0].Objective)))
            throw new InvalidOperationException($"The runs of {algorithm} disagree on the optimum.");
        var (slow, fast) = (runs.Chunk(2).Min(pair => pair[0].Seconds), runs.Chunk(2).Min(pair => pair[1].Seconds));
        table.Row(algorithm, instance.Jobs.Count, slow, fast, Math.Round(slow / fast, 2));
    }

    /// <summary>Times all of a programme's tasks, read-back included, from the same first schedule.</summary>
    private static (double Seconds, double Objective) Time(string algorithm, DueWindowInstance instance, int threads, bool plain)
    {
        var method = DueWindowAlgorithms.Named(algorithm);
        var call = new SolveContext(
            new(), method.Info, new Budget { Threads = threads }, new Incumbent(new DueWindowFamily(), instance));
        var context = new TickContext(instance, call) { Kernel = new RowKernel(plain) };
        GreedyConstruction.Offer(context);
        GC.Collect();
        var begun = call.Budget.ElapsedSeconds;
        _ = TaskRunner.Run(context, TaskRunner.Whole(context, method))
            ?? throw new InvalidOperationException($"{algorithm} ran out of memory.");
        return (call.Budget.ElapsedSeconds - begun, context.Incumbent.Objective);
    }
}
