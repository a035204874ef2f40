using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.JobShop.Input;

namespace Solvers.JobShop;

internal static class JobShopOutline
{
    public static InstanceOutline Of(JobShopInstance instance) => new(
        instance.Objective switch
        {
            JobShopObjective.Makespan => "makespan",
            JobShopObjective.MaxLateness => "largest lateness",
            JobShopObjective.MaxTardiness => "largest tardiness",
            _ => "largest penalty",
        },
        IsSum: false,
        Array.ConvertAll(Operation.AllOf(instance), operation => new EntryTerms(
            operation.Id, Ids.OrPosition(instance.Jobs[operation.Job].Id, operation.Job))
        {
            Release = operation.Release > 0 ? operation.Release : null,
            Deadline = Given(operation.Deadline),

            // No other objective minds an early end.
            DueFrom = instance.Objective == JobShopObjective.MaxPenalty ? Given(operation.DueFrom) : null,
            Due = Given(operation.Due),
        }));

    private static double? Given(double date) => double.IsFinite(date) ? date : null;
}
