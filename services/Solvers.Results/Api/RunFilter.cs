using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;
using Solvers.Catalog;
using Solvers.Contracts;
using Solvers.Core;
using Solvers.Hosting;
using Solvers.Storage;

namespace Solvers.Results;

/// <summary>
/// The query of a list of runs. Pages follow ids, not offsets, so the millionth run is as quick to reach as the first.
/// </summary>
internal sealed class RunFilter
{
    private const int LargestPage = 500;

    private enum ListOrder
    {
        Newest,
        Oldest,
    }

    [FromQuery(Name = "state"), Description("queued, running, completed, cancelled or failed.")]
    public string? State { get; init; }

    [FromQuery(Name = "status"), Description("optimal, feasible, infeasible or unknown.")]
    public string? Status { get; init; }

    [FromQuery(Name = "problem"), Description("A family, such as job-shop.")]
    public string? Problem { get; init; }

    [FromQuery(Name = "batch"), Description("A batch's id.")]
    public Guid? Batch { get; init; }

    [FromQuery(Name = "search"), Description("A piece of the name, in any letter case, or a whole run id.")]
    public string? Search { get; init; }

    [FromQuery(Name = "order"), Description("newest (the default) or oldest first.")]
    public string? Order { get; init; }

    [FromQuery(Name = "after"), Description("The next of the previous page.")]
    public Guid? After { get; init; }

    [FromQuery(Name = "limit"), Description("From 1 to 500 runs; 50 by default.")]
    public int? Limit { get; init; }

    public async Task<RunPage> ListAsync(FarmDb db, CancellationToken cancellation)
    {
        var faults = new FaultList();
        var (state, status) =
            (Choices.Parse<RunState>(State, "state", faults), Choices.Parse<SolveStatus>(Status, "status", faults));
        var oldestFirst = Choices.Parse<ListOrder>(Order, "order", faults) == ListOrder.Oldest;
        if (Limit is < 1 or > LargestPage)
            faults.Add("limit", $"is {Limit}, but must be from 1 to {LargestPage}.");
        faults.ThrowIfAny();

        var runs = db.Runs.AsNoTracking();
        if (state is not null)
            runs = runs.Where(run => run.State == state);
        if (status is not null)
            runs = runs.Where(run => run.Status == status);
        if (!string.IsNullOrEmpty(Problem) && Families.Named(Problem).Name is var problem)
            runs = runs.Where(run => run.Problem == problem);
        if (Batch is not null)
            runs = runs.Where(run => run.BatchId == Batch);
        if (Guid.TryParse(Search, out var id))
            runs = runs.Where(run => run.Id == id);
        else if (!string.IsNullOrWhiteSpace(Search) && Run.SearchFormOf(Search.Trim()) is { } piece)
            runs = runs.Where(run => run.SearchName != null && run.SearchName.Contains(piece));
        if (After is { } after)
            runs = oldestFirst ? runs.Where(run => run.Id > after) : runs.Where(run => run.Id < after);

        var limit = Limit ?? 50;
        var page = await (oldestFirst ? runs.OrderBy(run => run.Id) : runs.OrderByDescending(run => run.Id))
            .Take(limit + 1).ToListAsync(cancellation);
        return new RunPage([.. page.Take(limit).Select(run => run.ToView())], page.Count > limit ? page[limit - 1].Id : null);
    }
}
