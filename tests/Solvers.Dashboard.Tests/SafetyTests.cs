using System.Net;
using System.Text.Json;

namespace Solvers.Dashboard.Tests;

public sealed class SafetyTests(Stage stage) : PageTests(stage)
{
    [Fact]
    public async Task UsersText_IsShownAsText_UnderAStrictPolicy()
    {
        const string Markup = "</title><img class=\"planted\" src=\"x\"><b class='planted'>&amp;";
        var jobs = new[] { new { id = Markup, operations = new[] { new { machine = Markup, duration = 1 } } } };
        var batch = await Farm.Api.PostAsync<Acceptance>(
            "batches", JsonSerializer.Serialize(new { problem = "job-shop", name = Markup, jobs }));
        foreach (var (path, place) in new[]
        {
            ("/", "td a"),
            ($"/batches/{batch.Id}", "h1"),
            ($"/runs/{batch.Runs![0]}", ".ranking span"),
        })
        {
            await OpenAsync(path);
            await Expect(Page.Locator(place).First).ToHaveTextAsync(Markup);
            await Expect(Page.Locator(".planted")).ToHaveCountAsync(0);
        }

        await Page.Locator(".bar").HoverAsync();
        await Expect(Page.Locator("#tooltip strong")).ToHaveTextAsync($"{Markup}.1");
        await Expect(Page.Locator(".planted")).ToHaveCountAsync(0);

        var policy = (await OpenAsync("/submit"))!.Headers["content-security-policy"];
        Assert.StartsWith("default-src 'none';", policy);
        Assert.Contains("frame-ancestors 'none'", policy);
        Assert.DoesNotContain("unsafe", policy);
    }

    [Fact]
    public async Task WithKeys_NothingShowsWithoutOne_AndAReadKeyOnlyReads()
    {
        const string ReadKey = "a-key-that-may-only-read";
        const string SubmitKey = "a-key-that-may-also-submit";
        await using var farm = await TestFarm.StartEmbeddedAsync(
            ("SOLVERS_READ_KEYS", ReadKey), ("SOLVERS_SUBMIT_KEYS", SubmitKey));
        Farm = farm;
        await SolveAndOpenAsync(Samples.TinyShop);
        var id = ShownId;
        await SignInAsync("This farm needs an API key.", "a-wrong-key");
        await SignInAsync("does not know that key", ReadKey);
        await Expect(Page.Locator(".bar")).ToHaveCountAsync(4);
        Assert.Contains("\"objective\":6", (await DownloadAsync("Result as JSON")).Content);

        // The browser has nothing that it would add to another site's request.
        Assert.Empty(await Page.Context.CookiesAsync());
        Assert.Equal(
            (int)HttpStatusCode.Unauthorized,
            await Page.EvaluateAsync<int>($"async () => (await fetch('/api/v1/runs/{id}/gantt')).status"));

        await Button("Delete run").ClickAsync();
        await Button("Delete").ClickAsync();
        await SignInAsync("may only read", SubmitKey);
        await Expect(Card("Runs")).ToContainTextAsync("Nothing has been solved here yet.");
        await Button("Sign out").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("This farm needs an API key.");
    }

    private async Task SignInAsync(string why, string key)
    {
        await Expect(Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync(why);
        await Page.GetByLabel("API key").FillAsync(key);
        await Page.Keyboard.PressAsync("Enter");
    }
}
