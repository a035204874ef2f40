using Solvers.Core;

namespace Solvers.Benchmarks.JobShop;

/// <summary>Each solve is a process of its own, as a user's is, so its time includes compiling the solver.</summary>
internal sealed class BuildRaceSuite : JobShopSuite
{
    private const double Seconds = 10;

    public override string Name => "job-shop-builds";

    public override string Description =>
        "Published job shops in 10 s, by builds of the tool in turn: --tool OLD/solvers.dll --tool NEW/solvers.dll.";

    public override void Run(SuiteSettings settings)
    {
        if (settings.Tools.Count == 0)
            throw new ArgumentException("Name each build of solvers.dll with --tool.", nameof(settings));
        var columns = Enumerable.Range(1, settings.Tools.Count)
            .SelectMany(build => (string[])[$"build {build}", "excess", "bound", "under", "seconds"]);
        var table = new Table(["instance", "best", "best bound", .. columns]);
        List<(PublishedShop Shop, SolveResult[] Results)> rows = [];
        foreach (var shop in settings.Sample(Published(settings, name => settings.Only is not null || name is ['t', 'a', ..])))
        {
            var path = settings.PathOf($"job-shop/{shop.Instance.Name}");
            SolveResult[] results = [.. settings.Tools.Select(tool => ToolRun.Solve(tool, path, Seconds, settings))];
            rows.Add((shop, results));
            table.Row([shop.Instance.Name, shop.Best, shop.BestBound, .. results.SelectMany(result => Cells(shop, result))]);
        }

        table.Row(["mean", "", "", .. settings.Tools.Index().SelectMany(tool => Means(tool.Index))]);

        object?[] Means(int build) =>
        [
            $"{rows.Count(row => row.Results[build].Status == SolveStatus.Optimal)} proved",
            Table.Percent(rows.Average(row => Excess(row.Shop, row.Results[build]))),
            "",
            Table.Percent(rows.Average(row => Shortfall(row.Shop, row.Results[build]))),
            rows.Average(row => row.Results[build].Seconds),
        ];
    }

    private static object?[] Cells(PublishedShop shop, SolveResult result) =>
    [
        result.Objective, Table.Percent(Excess(shop, result)), result.LowerBound, Table.Percent(Shortfall(shop, result)),
        result.Seconds,
    ];

    private static double? Excess(PublishedShop shop, SolveResult result) => result.Objective / shop.Best - 1;

    private static double? Shortfall(PublishedShop shop, SolveResult result) => 1 - result.LowerBound / shop.BestBound;
}
