using System.Text.Json;
using Solvers.Core;
using Solvers.DueWindow.Algorithms.Running;
using Solvers.DueWindow.Algorithms.Tables;

namespace Solvers.DueWindow.Tests;

/// <summary>Ways to run the solver, whole or in pieces, that the tests share.</summary>
internal static class Harness
{
    public static DueWindowFamily Subject { get; } = new();

    public static SolveOptions OneThread { get; } = new() { Threads = 1, WorkLimit = 20_000_000 };

    public static DueWindowInstance Parse(string json) => (DueWindowInstance)Subject.Read(JsonElement.Parse(json));

    public static SolveResult Solve(DueWindowInstance instance, SolveOptions? options = null) =>
        LocalSolver.Solve(Subject, instance, options ?? OneThread, cancellation: TestContext.Current.CancellationToken);

    /// <summary>A context that knows no schedule yet, so that whatever it finds is the tested algorithm's own.</summary>
    public static TickContext Bare(DueWindowInstance instance, double? epsilon = null, bool plain = false, int threads = 1)
    {
        var options = new SolveOptions { Epsilon = epsilon };
        var budget = new Budget { Threads = threads };
        var call = new SolveContext(options, DueWindowAlgorithms.LocalSearch.Info, budget, new Incumbent(Subject, instance));
        return new TickContext(instance, call) { Kernel = new RowKernel(plain) };
    }

    /// <summary>Runs all of a programme's tasks, and returns its bound.</summary>
    public static double RunProgramme(TickContext context, string algorithm) =>
        TaskRunner.Run(context, TaskRunner.Whole(context, DueWindowAlgorithms.Named(algorithm)))!.ClosedBound;

    public static void Near(double expected, double? actual, object context) =>
        Assert.True(Math.Abs(expected - actual!.Value) <= 1e-6 * Math.Max(1, expected),
            $"{context}: expected {expected}, but got {actual}.");

    public static void AtMost(double? smaller, double? larger, object context) =>
        Assert.True(smaller <= larger + 1e-7 * Math.Max(1, larger!.Value), $"{context}: {smaller} is above {larger}.");

    public static void Proved(double optimum, SolveResult result, object context)
    {
        Near(optimum, result.Objective, context);
        AtMost(result.LowerBound, optimum, context);
        Assert.True(result.Status == SolveStatus.Optimal,
            $"{context}: {result.Algorithm} reached only the bound {result.LowerBound} of {optimum}.");
    }
}
