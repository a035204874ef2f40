using Solvers.Core;
using Solvers.Core.Toolkit;

namespace Solvers.DueWindow;

internal static class DueWindowOutline
{
    /// <summary>The jobs have no dates of their own: the window belongs to the schedule.</summary>
    public static InstanceOutline Of(DueWindowInstance instance) => new(
        "total cost",
        IsSum: true,
        [.. instance.Jobs.Select((job, index) => Ids.OrPosition(job.Id, index)).Select(id => new EntryTerms(id, id))]);
}
