using System.Net;
using System.Text.Json;

namespace Solvers.Farm.Tests;

public abstract partial class ApiTests
{
    [Fact]
    public async Task List_FiltersAndPages_AndABatchCanBeDeleted()
    {
        var batch = await Api.PostAsync<Acceptance>(
            "batches", string.Join('\n', Enumerable.Range(1, 5).Select(seed => Samples.Shop(2, 2, seed))));
        await Task.WhenAll(batch.Runs!.Select(Api.AwaitEndAsync));

        List<Guid> listed = [];
        for (RunPage? page = null; page is null || page.Next is not null; listed.AddRange(page.Runs.Select(run => run.Id)))
            page = await Api.GetAsync<RunPage>(
                $"runs?batch={batch.Id}&order=oldest&limit=2{(page is null ? "" : $"&after={page.Next}")}");

        Assert.Equal(batch.Runs, listed);
        var newest = await Api.GetAsync<RunPage>($"runs?batch={batch.Id}&state=completed&status=optimal&problem=job-shop");
        Assert.Equal(batch.Runs!.Reverse(), newest.Runs.Select(run => run.Id));
        Assert.All(newest.Runs, run => Assert.Null(run.Result.Schedule));
        Assert.Empty((await Api.GetAsync<RunPage>($"runs?batch={batch.Id}&state=failed")).Runs);
        await Expect.ProblemAsync(HttpStatusCode.BadRequest, Api.SendAsync(HttpMethod.Get, "runs?state=done"));
        await Expect.ProblemAsync(HttpStatusCode.BadRequest, Api.SendAsync(HttpMethod.Get, "runs?limit=many"));

        using var deleted = await Api.SendAsync(HttpMethod.Delete, $"batches/{batch.Id}");
        Assert.Equal(HttpStatusCode.NoContent, deleted.StatusCode);
        Assert.Empty((await Api.GetAsync<RunPage>($"runs?batch={batch.Id}")).Runs);
    }

    [Fact]
    public async Task UsersText_StaysText_InQueriesHeadersAndSpreadsheets()
    {
        const string Name = "Żółć 100%_'; --\"\r\nX-Extra: 1";
        var run = await Api.SolveAsync(
            $$"""{"problem": "compressible", "name": {{JsonSerializer.Serialize(Name)}}, "jobs": [{"id": "=1+1", "duration": 1}]}""");
        async Task<int> MatchesAsync(string text) =>
            (await Api.GetAsync<RunPage>($"runs?search={Uri.EscapeDataString(text)}")).Runs.Count;

        using var download = await Api.SendAsync(HttpMethod.Get, $"runs/{run.Id}/result?format=csv");

        Assert.Equal(Name, run.Name);
        Assert.Equal((1, 0, 0), (await MatchesAsync("ŻÓŁĆ 100%_'; --"), await MatchesAsync("Ż%100"), await MatchesAsync("\0?")));
        Assert.False(download.Headers.Contains("X-Extra"));
        Assert.StartsWith("Żółć-100", download.Content.Headers.ContentDisposition?.FileNameStar, StringComparison.Ordinal);
        Assert.DoesNotContain("\n=1+1", await download.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Tradeoff_IsServedAsJsonAndAsSvg()
    {
        // Each unit of resource saves 2 on the first job until its cap of 1, and then 1 on the second until its cap of 3.
        const string Jobs = """
            {"problem": "compressible", "budget": 2, "jobs": [
              {"duration": 5, "compression": 2, "maxResource": 1}, {"duration": 5, "compression": 1, "maxResource": 3}]}
            """;

        var run = await Api.SolveAsync(Jobs, "tradeoff=true");

        var curve = await Api.GetAsync<TradeoffCurve>($"runs/{run.Id}/tradeoff");
        Assert.True(curve.Exact);
        Assert.Equal([(0, 10), (1, 8), (4, 5)], curve.Points.Select(point => (point.Budget, point.Objective)));
        Assert.Equal((7, curve.Points.Count), (run.Result.Objective, run.Result.Tradeoff?.Points.Count));
        Assert.Contains("<svg", await Api.TextAsync($"runs/{run.Id}/tradeoff?format=svg"), StringComparison.Ordinal);
        await Expect.ProblemAsync(HttpStatusCode.BadRequest, Api.PostAsync("runs?tradeoff=true", Samples.TinyShop));
    }

    [Fact]
    public async Task Farm_ShowsWhatItsWorkerIsDoing()
    {
        var id = await Api.SubmitAsync(Samples.HardShop(), "timeLimit=600");

        var farm = await Eventually.GetAsync(
            () => Api.GetAsync<FarmView>("farm"), view => view.Workers.Any(worker => worker.Doing.Count > 0));

        Assert.Equal(id, Assert.Single(Assert.Single(farm.Workers).Doing).RunId);
        Assert.Equal(Catalog.Families.Queues, farm.Queues.Select(queue => queue.Name));
        await Api.AwaitScheduleAsync(id);
        await Api.CancelAsync(id);
        var ended = await Api.AwaitEndAsync(id);
        Assert.Equal(ended.Result.Objective, (await Api.GetAsync<CheckReport>($"runs/{id}/costs")).Objective);
        Assert.Contains("solvers_runs_ended_total", await Api.TextAsync("/metrics"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task OpenApi_DescribesTheCallsOfBothServices()
    {
        var paths = JsonDocument.Parse(await Api.TextAsync("/openapi/v1.json")).RootElement.GetProperty("paths");

        var submit = paths.GetProperty("/api/v1/runs").GetProperty("post");
        Assert.Contains(submit.GetProperty("parameters").EnumerateArray(), parameter =>
            parameter.GetProperty("name").GetString() == "timeLimit");
        Assert.True(submit.GetProperty("responses").TryGetProperty("202", out _));
        Assert.True(paths.GetProperty("/api/v1/runs/{id}/cancel").TryGetProperty("post", out _));
    }

    [Fact]
    public async Task WithoutKeys_AForeignHostOrOriginIsRefused()
    {
        await Expect.ProblemAsync(
            HttpStatusCode.Forbidden, Api.SendAsync(HttpMethod.Get, "runs", null, ("Host", "rebound.example")));
        await Expect.ProblemAsync(
            HttpStatusCode.Forbidden, Api.PostAsync("runs", Samples.TinyShop, ("Origin", "https://elsewhere.example")));
        await Expect.ProblemAsync(HttpStatusCode.Forbidden, Api.PostAsync("runs", Samples.TinyShop, ("Origin", "null")));

        using var own = await Api.PostAsync("runs", Samples.TinyShop, ("Origin", Farm.Address.GetLeftPart(UriPartial.Authority)));

        Assert.Equal(HttpStatusCode.Accepted, own.StatusCode);
        await Expect.ProblemAsync(HttpStatusCode.NotFound, Api.SendAsync(HttpMethod.Get, "runs/not-an-id"));
    }
}
