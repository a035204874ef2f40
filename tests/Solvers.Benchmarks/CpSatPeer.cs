using System.Diagnostics;
using Google.OrTools.Sat;

namespace Solvers.Benchmarks;

/// <summary>What CP-SAT reached, in the instance's own units.</summary>
internal sealed record PeerResult(double? Objective, double LowerBound, bool Proved, double Seconds);

/// <summary>Runs OR-Tools CP-SAT with its default search unless told otherwise. Building the model is not on its clock.</summary>
internal static class CpSatPeer
{
    /// <summary>With this many workers CP-SAT runs its whole portfolio, which often wins even on fewer cores.</summary>
    private const int PortfolioWorkers = 8;

    /// <summary>The better of a run with a worker for each thread and one with the whole portfolio, in each respect.</summary>
    public static PeerResult AtItsBest(CpModel model, double seconds, int threads) =>
        AtItsBest(threads, workers => Solve(model, seconds, workers));

    /// <summary>The same, for any way to run CP-SAT on a number of workers.</summary>
    public static PeerResult AtItsBest(int threads, Func<int, PeerResult> solve)
    {
        PeerResult[] runs = [.. new[] { threads, PortfolioWorkers }.Distinct().Select(solve)];
        return new PeerResult(
            runs.Min(run => run.Objective), runs.Max(run => run.LowerBound), runs.Any(run => run.Proved),
                runs.Min(run => run.Seconds));
    }

    /// <summary>
    /// Solves a model whose objective is the instance's multiplied by <paramref name="scale"/>, and lets
    /// <paramref name="read"/> take the solution if there is one.
    /// </summary>
    public static PeerResult Solve(
        CpModel model, double seconds, int threads, double scale = 1, string parameters = "", Action<CpSolver>? read = null)
    {
        using var solver = new CpSolver
        {
            StringParameters = $"max_time_in_seconds:{seconds} num_workers:{threads} {parameters}",
        };
        var clock = Stopwatch.StartNew();
        var status = solver.Solve(model);
        if (status == CpSolverStatus.ModelInvalid)
            throw new InvalidOperationException($"The CP-SAT model is invalid: {model.Validate()}");
        var isSolved = status is CpSolverStatus.Optimal or CpSolverStatus.Feasible;
        if (isSolved)
            read?.Invoke(solver);
        return new PeerResult(
            isSolved ? solver.ObjectiveValue / scale : null,
            solver.BestObjectiveBound / scale,
            status is CpSolverStatus.Optimal or CpSolverStatus.Infeasible,
            clock.Elapsed.TotalSeconds);
    }
}
