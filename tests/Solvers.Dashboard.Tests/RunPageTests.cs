using System.Text.RegularExpressions;

namespace Solvers.Dashboard.Tests;

public sealed class RunPageTests(Stage stage) : PageTests(stage)
{
    [Fact]
    public async Task TheChart_AnswersToThePointerAndToTheKeyboard()
    {
        // Job 1 can only run from 0 to 3 and from 4 to 6.
        await SolveAndOpenAsync(Samples.TinyShop);
        await Page.Locator(".bar[data-tip^='1.2']").HoverAsync();
        await Expect(Page.Locator("#tooltip")).ToContainTextAsync("4 to 6");
        await Expect(Page.Locator(".bar.related")).ToHaveCountAsync(2);
        await Expect(Card("Where the cost comes from").Locator(".ranking > span")).ToContainTextAsync(["1", "6"]);

        await Page.Mouse.MoveAsync(0, 0);
        await Page.GetByRole(AriaRole.Application).PressAsync("ArrowDown");
        await Expect(Page.Locator("#tooltip strong")).ToHaveTextAsync("1.1");
        foreach (var (key, from) in new[] { ("+", @"^1\.51"), ("ArrowRight", @"^1\.8"), ("0", "^0$") })
        {
            await Page.Keyboard.PressAsync(key);
            await Expect(Page.Locator(".gantt")).ToHaveAttributeAsync("data-from", new Regex(from));
        }

        var frame = (await Page.Locator(".gantt").BoundingBoxAsync())!;
        await Page.Mouse.MoveAsync(frame.X + frame.Width / 2, frame.Y + 40);
        await Page.Keyboard.DownAsync("Control");
        await Page.Mouse.WheelAsync(0, -100);
        await Page.Keyboard.UpAsync("Control");
        await Expect(Page.Locator(".gantt")).Not.ToHaveAttributeAsync("data-from", "0");
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(frame.X + frame.Width, frame.Y + 40);
        await Expect(Page.Locator(".gantt")).ToHaveAttributeAsync("data-from", "0");
        await Expect(Page.Locator(".zoomed")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task TenThousandOperations_MakeASmallPage_AndZoomingInShowsEach()
    {
        await SolveAndOpenAsync(Samples.Shop(500, 20, seed: 1), "timeLimit=0.3");
        await Expect(Page.Locator(".crowd").First).ToBeVisibleAsync();
        Assert.InRange(await Page.Locator("*").CountAsync(), 1, 2_500);
        for (var i = 0; i < 4; i++)
            await Button("Zoom in").ClickAsync();
        await Expect(Page.Locator(".bar[data-tip]").First).ToBeAttachedAsync();
        await Expect(Page.Locator(".crowd")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task AFailedRun_SaysWhy_AndCanBeRetried()
    {
        await using var farm = await TestFarm.StartEmbeddedAsync(("SOLVERS_MEMORY_MB", "160"));
        Farm = farm;
        await SolveAndOpenAsync(Samples.UnitJobs(200_000));
        var failed = ShownId;
        await Expect(Outcome()).ToHaveTextAsync("Failed");
        await Expect(Page.Locator(".notice")).ToContainTextAsync("SOLVERS_MEMORY_MB");

        await Button("Retry").ClickAsync();
        await Button("Start").ClickAsync();
        await Expect(Page).Not.ToHaveURLAsync(new Regex($"{failed}"));
        Assert.Equal(failed, (await Farm.Api.RunAsync(ShownId)).ParentId);
    }

    [Fact]
    public async Task AnInfeasibleRun_SaysWhy_AndOnceDeletedIsNotFound()
    {
        var run = await Farm.Api.SolveAsync(
            """{"problem": "job-shop", "jobs": [{"deadline": 1, "operations": [{"machine": "saw", "duration": 2}]}]}""");
        await OpenAsync($"/runs/{run.Id}");
        await Expect(Page.Locator(".notice")).ToContainTextAsync(run.Result.Reason!);
        await Expect(Card("Schedule")).ToBeHiddenAsync();

        await Button("Delete run").ClickAsync();
        await Button("Delete").ClickAsync();
        await Expect(Page.Locator("h1")).ToHaveTextAsync("Overview");
        await OpenAsync($"/runs/{run.Id}");
        await Expect(Page.Locator("h1")).ToHaveTextAsync("Not found");
    }
}
