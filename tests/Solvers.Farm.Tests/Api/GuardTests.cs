using System.IO.Compression;
using System.Net;

namespace Solvers.Farm.Tests;

/// <summary>Keys, limits and retention, on a farm that sets them all low.</summary>
public sealed class GuardTests(FarmHolder holder, SharedServers servers) : SharedFarmTests(holder)
{
    private static readonly string ReadKey = $"{Guid.NewGuid()}";
    private static readonly string HastyKey = $"{Guid.NewGuid()}";
    private static readonly string SubmitKey = $"{Guid.NewGuid()}";
    private static readonly string OtherSubmitKey = $"{Guid.NewGuid()}";

    [Fact]
    public async Task Keys_GiveTheirRightsAndNoMore_AndAreNeverLogged()
    {
        var wrongKey = $"{Guid.NewGuid()}";
        using FarmApi nobody = new(Farm.Address), stranger = new(Farm.Address, wrongKey), reader = new(Farm.Address, ReadKey);
        using var direct = new FarmApi(Farm.Submissions[0].Address);
        var id = await Api.SubmitAsync(Samples.TinyShop);

        await Expect.ProblemAsync(HttpStatusCode.Unauthorized, nobody.SendAsync(HttpMethod.Get, "runs"));
        await Expect.ProblemAsync(HttpStatusCode.Unauthorized, nobody.SendAsync(HttpMethod.Get, "/API/v1/runs"));
        await Expect.ProblemAsync(HttpStatusCode.Unauthorized, stranger.SendAsync(HttpMethod.Get, "runs"));
        await Expect.ProblemAsync(HttpStatusCode.Unauthorized, direct.PostAsync("runs", Samples.TinyShop));
        await Expect.ProblemAsync(HttpStatusCode.Forbidden, reader.PostAsync("runs", Samples.TinyShop));
        await Expect.ProblemAsync(HttpStatusCode.Forbidden, reader.PostAsync($"runs/{id}/cancel"));
        await Expect.ProblemAsync(HttpStatusCode.Forbidden, reader.SendAsync(HttpMethod.Delete, $"runs/{id}"));

        Assert.Equal(id, (await reader.RunAsync(id)).Id);
        using var byHeader = await nobody.SendAsync(HttpMethod.Get, "runs", null, ("X-Api-Key", ReadKey));
        Assert.Equal(HttpStatusCode.OK, byHeader.StatusCode);
        Assert.Equal("Healthy", await nobody.TextAsync("/health/live"));
        await Eventually.GetAsync(() => Task.FromResult(Farm.Log), log => log.Contains($"{id}", StringComparison.Ordinal));
        Assert.All([ReadKey, SubmitKey, wrongKey], key => Assert.DoesNotContain(key, Farm.Log, StringComparison.Ordinal));
    }

    [Fact]
    public async Task IdempotencyKeys_OfTwoClients_DoNotCollide()
    {
        using var other = new FarmApi(Farm.Address, OtherSubmitKey);

        var ours = await Api.PostAsync<Acceptance>("runs", Samples.TinyShop, ("Idempotency-Key", "1"));
        var theirs = await other.PostAsync<Acceptance>("runs", Samples.TinyShop, ("Idempotency-Key", "1"));

        Assert.NotEqual(ours.Id, theirs.Id);
    }

    [Fact]
    public async Task EachLimit_IsNamedWhenItIsPassed()
    {
        var padded = Samples.TinyShop + new string(' ', 1 << 20);
        using var packed = new MemoryStream();
        await using (var writer = new StreamWriter(new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true)))
            await writer.WriteAsync(padded);
        var small = new ByteArrayContent(packed.ToArray()) { Headers = { ContentEncoding = { "gzip" } } };
        static string Seeds(int count) => string.Join('&', Enumerable.Range(0, count).Select(seed => $"seed={seed}"));

        await ExpectLimitAsync(413, "SOLVERS_MAX_BODY_MB", Api.PostAsync("runs", padded, ("Expect", "100-continue")));
        await ExpectLimitAsync(413, "SOLVERS_MAX_BODY_MB", Api.SendAsync(HttpMethod.Post, "runs", small));
        await ExpectLimitAsync(413, "SOLVERS_MAX_JOBS", Api.PostAsync("runs", Samples.UnitJobs(1001)));
        await ExpectLimitAsync(
            413,
            "SOLVERS_MAX_JOBS",
            Api.PostAsync("runs?problem=compressible", "duration\n" + string.Concat(Enumerable.Repeat("1\n", 1001))));
        await ExpectLimitAsync(400, "SOLVERS_MAX_TIME_LIMIT", Api.PostAsync("runs?timeLimit=101", Samples.TinyShop));
        await ExpectLimitAsync(400, "SOLVERS_MAX_TIME_LIMIT", Api.PostAsync("runs?workLimit=101000000", Samples.TinyShop));
        await ExpectLimitAsync(413, "SOLVERS_MAX_BATCH_RUNS", Api.PostAsync($"batches?{Seeds(31)}", Samples.TinyShop));
        await ExpectLimitAsync(429, "SOLVERS_MAX_UNFINISHED_RUNS", Api.PostAsync($"batches?{Seeds(21)}", Samples.TinyShop));
        Assert.Equal(1000, (await Api.SolveAsync(Samples.UnitJobs(1000), "timeLimit=100")).Result.Objective);
    }

    [Fact]
    public async Task TooManyRequests_AreRefused_ForThatKeyAlone()
    {
        using var reader = new FarmApi(Farm.Address, HastyKey);

        var burst = await Eventually.GetAsync(
            () => Task.WhenAll(Enumerable.Range(0, 120).Select(_ => reader.SendAsync(HttpMethod.Get, "nothing"))),
            responses => responses.Any(response => response.StatusCode == HttpStatusCode.TooManyRequests));

        var refused = burst.First(response => response.StatusCode == HttpStatusCode.TooManyRequests);
        Assert.NotNull(refused.Headers.RetryAfter);
        await ExpectLimitAsync(429, "SOLVERS_MAX_REQUESTS_PER_SECOND", Task.FromResult(refused));
        Assert.NotNull(await Api.GetAsync<FarmView>("farm"));
        await Eventually.GetAsync(() => reader.SendAsync(HttpMethod.Get, "farm"), response => response.IsSuccessStatusCode);
    }

    [Fact]
    public async Task Retention_DeletesEndedRunsWithAllTheirRows_AndSparesTheOthers()
    {
        var going = await Api.SubmitAsync(Samples.HardShop(), "timeLimit=100");
        var ended = (await Api.PostAsync<Acceptance>("runs", Samples.UnitJobs(3), ("Idempotency-Key", "retained"))).Id;

        await Eventually.GetAsync(
            () => Api.GetAsync<RunPage>("runs"), page => page.Runs.All(run => !run.HasEnded && run.Id != ended));

        Assert.False((await Api.RunAsync(going)).HasEnded);
        await using var db = Database.Open(Farm);
        Assert.Equal((1, 0), (db.Instances.Count(), db.Receipts.Count()));
        Assert.All(db.Documents, document => Assert.Equal(going, document.RunId));
    }

    protected override Task<TestFarm> StartFarmAsync() => servers.StartFarmAsync(
        1,
        ("SOLVERS_READ_KEYS", $"{ReadKey},{HastyKey}"),
        ("SOLVERS_SUBMIT_KEYS", $"{SubmitKey},{OtherSubmitKey}"),
        ("SOLVERS_MAX_BODY_MB", "1"),
        ("SOLVERS_MAX_JOBS", "1000"),
        ("SOLVERS_MAX_TIME_LIMIT", "100"),
        ("SOLVERS_MAX_BATCH_RUNS", "30"),
        ("SOLVERS_MAX_UNFINISHED_RUNS", "20"),
        ("SOLVERS_MAX_REQUESTS_PER_SECOND", "50"),
        ("SOLVERS_RETENTION_DAYS", "0.00005"));

    private static async Task ExpectLimitAsync(int status, string limit, Task<HttpResponseMessage> call)
    {
        var problem = await Expect.ProblemAsync((HttpStatusCode)status, call);
        Assert.Equal(limit, problem.Limit);
        Assert.Contains(limit, problem.Detail, StringComparison.Ordinal);
    }
}
