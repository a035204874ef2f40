using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.JobShop.Input;

namespace Solvers.JobShop.Checking;

/// <summary>Recomputes the feasibility and cost of a schedule from the definition. It uses nothing of the algorithms.</summary>
internal static class ScheduleChecker
{
    public static CheckReport Check(JobShopInstance instance, Schedule schedule)
    {
        var operations = Operation.AllOf(instance);
        var violations = new List<string>();
        if (ScheduleRules.Match(Array.ConvertAll(operations, operation => operation.Id), schedule, violations) is not { } entries)
            return new CheckReport(null, violations, []);

        var predecessors = Operation.Predecessors(operations);
        var lanes = new Dictionary<string, List<ScheduleEntry>>();
        var costs = new List<CostItem>(operations.Length);
        for (var i = 0; i < operations.Length; i++)
        {
            var (operation, entry) = (operations[i], entries[i]);
            CheckAlone(operation, entry, violations);
            foreach (var before in predecessors[i])
                ScheduleRules.Follows(entry, entries[before], violations);
            if (operation.Duration > 0)
            {
                if (!lanes.TryGetValue(operation.Machine, out var lane))
                    lanes[operation.Machine] = lane = [];
                lane.Add(entry with { Machine = operation.Machine });
            }

            if (CostOf(instance.Objective, operation, entry.End) is { } cost)
                costs.Add(new CostItem(operation.Id, cost));
        }

        foreach (var lane in lanes.Values)
            ScheduleRules.OneAtATime(lane, violations);
        return new CheckReport(costs.Max(cost => cost.Amount), violations, costs);
    }

    private static void CheckAlone(in Operation operation, ScheduleEntry entry, List<string> violations)
    {
        ScheduleRules.Lasts(entry, operation.Duration, violations);
        ScheduleRules.StartsFrom(entry, operation.Release, violations);
        if (entry.Machine is { } machine && machine != operation.Machine)
        {
            violations.Add(
                $"{Wording.Quote(entry.Id)} is on machine {Wording.Quote(machine)}, "
                    + $"but needs {Wording.Quote(operation.Machine)}.");
        }

        if (!Tolerance.AtMost(entry.End, operation.Deadline))
            violations.Add($"{Wording.Quote(entry.Id)} ends at {entry.End}, after its deadline {operation.Deadline}.");
    }

    private static double? CostOf(JobShopObjective objective, in Operation operation, double end) => objective switch
    {
        JobShopObjective.Makespan => end,
        JobShopObjective.MaxPenalty => operation.BaseCost
            + Math.Max(operation.EarlinessCost.At(operation.DueFrom - end), operation.TardinessCost.At(end - operation.Due)),
        _ when !operation.HasDue => null,
        JobShopObjective.MaxLateness => end - operation.Due,
        _ => Math.Max(0, end - operation.Due),
    };
}
