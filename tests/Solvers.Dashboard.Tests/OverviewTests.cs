namespace Solvers.Dashboard.Tests;

public sealed class OverviewTests(Stage stage) : PageTests(stage)
{
    [Fact]
    public async Task SearchAndFilters_NarrowTheRuns_AndLiveInTheAddress()
    {
        await Farm.Api.SolveAsync(Samples.TinyShop.Replace("tiny", "Zażółć & saws"));
        await Farm.Api.SolveAsync(Samples.UnitJobs(3), $"name={Uri.EscapeDataString("Zażółć & ovens")}");
        await Farm.Api.SolveAsync(Samples.UnitJobs(3), "name=other");
        var names = Card("Runs").GetByRole(AriaRole.Link);

        await OpenAsync("/");
        await Page.GetByLabel("Search runs").FillAsync("ŻÓŁĆ &");
        await Expect(names).ToHaveTextAsync(["Zażółć & ovens", "Zażółć & saws"]);
        await Page.GetByLabel("Family").SelectOptionAsync("job-shop");
        await Expect(names).ToHaveTextAsync(["Zażółć & saws"]);

        await Page.ReloadAsync();
        await Expect(names).ToHaveTextAsync(["Zażółć & saws"]);
        await Expect(Page.GetByLabel("Family")).ToHaveValueAsync("job-shop");
    }

    [Fact]
    public async Task AnOutage_IsAnnounced_AndThePageThenCatchesUp()
    {
        await OpenAsync("/");
        await Expect(Card("Queues").Locator("tbody tr")).ToHaveCountAsync(Catalog.Families.Queues.Count);
        await Page.Context.SetOfflineAsync(true);
        await Expect(Page.Locator("#outage")).ToContainTextAsync("cannot be reached");

        await Farm.Api.SolveAsync(Samples.UnitJobs(1), "name=meanwhile");
        await Page.Context.SetOfflineAsync(false);
        await Expect(Card("Runs")).ToContainTextAsync("meanwhile");
        await Expect(Page.Locator("#outage")).ToBeEmptyAsync();
    }
}
