using Solvers.Catalog;
using Solvers.Core;
using Solvers.JobShop;

namespace Solvers.Benchmarks.RealShops;

/// <summary>Runs CP-SAT on a real shop. Its schedule must pass our checker, and counts at the checker's value.</summary>
internal static class RealShopPeer
{
    /// <summary>CP-SAT's side of a race, for the suite's own seconds unless the settings have others.</summary>
    public static PeerResult AtItsBest(PeerShop shop, SuiteSettings settings, double seconds, Schedule? hint = null) =>
        CpSatPeer.AtItsBest(
            settings.Threads, workers => Solve(shop, settings.Seconds ?? seconds, workers, hint, settings.PeerSeed));

    public static PeerResult Solve(PeerShop shop, double seconds, int workers, Schedule? hint = null, string parameters = "")
    {
        var model = new RealShopModel(shop);
        if (hint is not null)
            model.Hint(hint);
        Schedule? schedule = null;
        var result = CpSatPeer.Solve(
            model.Model, seconds, workers, model.Scale, parameters, solver => schedule = model.ScheduleOf(solver));

        // Stopped before its search began, CP-SAT gives the bound 0, even for an objective that can be negative.
        if (schedule is null && !result.Proved)
            return result.LowerBound == 0 ? result with { LowerBound = double.NegativeInfinity } : result;
        if (schedule is null)
            return result with { LowerBound = double.PositiveInfinity };

        // Short of the optimum, the model may still charge a step that the schedule does not incur.
        var objective = CostOf(shop.Instance, schedule);
        var excess = result.Objective!.Value - objective;
        return excess > -Slack(objective) && (!result.Proved || excess < Slack(objective))
            ? result with { Objective = objective }
            : throw new InvalidOperationException($"CP-SAT's schedule costs {objective}, but its model says {result.Objective}.");
    }

    /// <summary>The checked cost of a peer's schedule.</summary>
    public static double CostOf(JobShopInstance instance, Schedule schedule) =>
        Solver.Check(instance, schedule) is var report && report.IsValid
            ? report.Objective!.Value
            : throw new InvalidOperationException($"A peer's schedule fails the check: {report.Violations[0]}");

    /// <summary>How far two values may differ and still agree.</summary>
    public static double Slack(double value) => 1e-6 * Math.Max(1, Math.Abs(value));
}
