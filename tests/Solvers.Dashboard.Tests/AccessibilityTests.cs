using Deque.AxeCore.Playwright;
using Solvers.Testing;

namespace Solvers.Dashboard.Tests;

public sealed class AccessibilityTests(Stage stage) : PageTests(stage)
{
    [Theory]
    [InlineData(ColorScheme.Light, 1280)]
    [InlineData(ColorScheme.Dark, 360)]
    public async Task EveryPage_PassesAxe_AndFitsTheScreen(ColorScheme scheme, int width)
    {
        var batch = await Farm.Api.PostAsync<Acceptance>("batches?tradeoff=true", await File.ReadAllTextAsync(Repository.PathOf("examples/overtime.json")));
        await Farm.Api.AwaitEndAsync(batch.Runs![0]);
        await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
        await Page.SetViewportSizeAsync(width, 800);
        (string Path, string Last)[] pages = [("/", ".worker"), ("/submit", ".example"), ($"/batches/{batch.Id}", ".ranking"), ($"/runs/{batch.Runs[0]}", ".gantt")];
        foreach (var (path, last) in pages)
        {
            await OpenAsync(path);
            await Expect(Page.Locator(last).First).ToBeVisibleAsync();
            var faults = (await Page.RunAxe()).Violations.SelectMany(rule => rule.Nodes.Select(node => $"{path}: {rule.Help}: {node.Html}"));
            Assert.Equal("", string.Join('\n', faults));
            Assert.InRange(await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, width);
        }
    }

    [Fact]
    public async Task TheChosenTheme_OutlastsThePage()
    {
        await OpenAsync("/submit");
        await Button("Switch between light and dark").ClickAsync();
        await OpenAsync("/");
        await Expect(Page.Locator("html")).ToHaveCSSAsync("color-scheme", "dark");
    }
}
