using Google.OrTools.Sat;
using Solvers.JobShop;
using Solvers.JobShop.Input;

namespace Solvers.Benchmarks.JobShop;

/// <summary>
/// The usual CP-SAT model of a job shop with whole times: an interval for each operation, and no overlap on each machine.
/// </summary>
internal static class JobShopModel
{
    /// <summary>
    /// With linear penalties the best starts are fractions, which CP-SAT cannot take. It gets the easier problem with whole
    /// starts, whose optimum may be slightly higher.
    /// </summary>
    public static CpModel Build(JobShopInstance instance)
    {
        var operations = Operation.AllOf(instance);
        var isPenalty = instance.Objective == JobShopObjective.MaxPenalty;
        if (isPenalty
            ? operations.Any(o => !o.EarlinessCost.IsLinear || !o.TardinessCost.IsLinear)
            : instance.Objective != JobShopObjective.Makespan)
            throw new NotSupportedException("The peer's model covers the makespan and linear penalties.");

        var model = new CpModel();
        var horizon = Whole(operations.Sum(o => o.Duration) + operations.Max(o => Math.Max(o.Release, o.DueFrom)));
        var starts = operations.Select(o => model.NewIntVar(Whole(o.Release), Whole(Math.Min(horizon, o.Deadline) - o.Duration),
            "")).ToArray();
        var worstRate =
            isPenalty ? Whole(operations.Max(o => o.BaseCost + Math.Max(o.EarlinessCost.Rate, o.TardinessCost.Rate))) : 1;
        var objective = model.NewIntVar(0, horizon * worstRate, "");
        var predecessors = Operation.Predecessors(operations);
        foreach (var (i, operation) in operations.Index())
        {
            var end = starts[i] + Whole(operation.Duration);
            foreach (var before in predecessors[i])
                model.Add(starts[i] >= starts[before] + Whole(operations[before].Duration));
            if (!isPenalty && operation.Step == instance.Jobs[operation.Job].Operations.Count - 1)
                model.Add(objective >= end);
            if (isPenalty && operation.BaseCost > 0)
                model.Add(objective >= Whole(operation.BaseCost));
            if (isPenalty && operation.HasDue)
                model.Add(
                    objective >= Whole(operation.BaseCost) + Whole(operation.TardinessCost.Rate) * (end - Whole(operation.Due)));
            if (isPenalty && double.IsFinite(operation.DueFrom))
                model.Add(
                    objective
                        >= Whole(operation.BaseCost) + Whole(operation.EarlinessCost.Rate) * (Whole(operation.DueFrom) - end));
        }

        foreach (var lane in operations.Index().Where(pair => pair.Item.Duration > 0).GroupBy(pair => pair.Item.Machine))
            model.AddNoOverlap(
                lane.Select(pair => model.NewFixedSizeIntervalVar(starts[pair.Index], Whole(pair.Item.Duration), "")));
        model.Minimize(objective);
        return model;
    }

    private static long Whole(double value) =>
        double.IsInteger(value)
            ? (long)value
            : throw new NotSupportedException($"The peer's model needs whole numbers, but got {value}.");
}
