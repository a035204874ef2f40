using Solvers.Core;

namespace Solvers.JobShop.Input;

/// <summary>Reads the JSON form of a job shop.</summary>
internal static class InstanceReader
{
    public static JobShopInstance Read(FieldReader fields) => new()
    {
        Objective = fields.Choice<JobShopObjective>("objective") ?? JobShopObjective.Makespan,
        EarlinessCost = fields.Cost("earlinessCost"),
        TardinessCost = fields.Cost("tardinessCost"),
        Jobs = fields.List("jobs", ReadJob),
    };

    private static JobShopJob ReadJob(FieldReader fields) =>
        WithTerms(fields, new JobShopJob { Id = fields.Text("id"), Operations = fields.List("operations", ReadOperation) });

    private static JobShopOperation ReadOperation(FieldReader fields) => WithTerms(fields, new JobShopOperation
    {
        Id = fields.Text("id"),
        Machine = fields.RequiredText("machine"),
        Duration = fields.RequiredNumber("duration"),
        After = fields.Texts("after"),
    });

    private static T WithTerms<T>(FieldReader fields, T item)
        where T : JobShopTerms => item with
        {
            Release = fields.Number("release"),
            Deadline = fields.Number("deadline"),
            DueFrom = fields.Number("dueFrom"),
            Due = fields.Number("due"),
            EarlinessCost = fields.Cost("earlinessCost"),
            TardinessCost = fields.Cost("tardinessCost"),
            BaseCost = fields.Number("baseCost"),
        };
}
