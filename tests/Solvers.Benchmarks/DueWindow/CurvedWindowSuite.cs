using System.Text;
using Solvers.Catalog;
using Solvers.Core;

namespace Solvers.Benchmarks.DueWindow;

/// <summary>The gap that is left on large instances with curved costs, by this build or by builds of the tool in turn.</summary>
internal sealed class CurvedWindowSuite : Suite
{
    private const double Seconds = 10;
    private const double TargetGap = 0.05;

    public override string Name => "due-window-curved";

    public override string Description =>
        "The gap after 10 s on instances from --seed, or on those of --file. Each --tool gets its columns.";

    public override void Run(SuiteSettings settings)
    {
        var lines = settings.File is { } file
            ? File.ReadLines(file).Where(line => !string.IsNullOrWhiteSpace(line))
            : new CurvedInstances(settings.Seed ?? 1).All();
        var builds = Enumerable.Range(1, Math.Max(1, settings.Tools.Count));
        var table = new Table(["instance", .. builds.SelectMany(k => new[] { $"objective {k}", $"bound {k}", $"gap {k}" })]);
        List<double> gaps = [];
        foreach (var line in lines)
        {
            var instance = InstanceJson.Parse(Encoding.UTF8.GetBytes(line));
            if (!settings.Includes(instance.Name ?? ""))
                continue;
            var results = settings.Tools.Count > 0
                ? SolveByTools(line, settings)
                : [Solver.Solve(instance, settings.OptionsFor(Seconds))];
            table.Row([instance.Name, .. results.SelectMany(Cells)]);
            gaps.Add(results[^1].Gap!.Value);
            HasFailed |= results.Max(result => result.LowerBound) > results.Min(result => result.Objective);
        }

        Console.WriteLine($"\nThe last build is within {Table.Percent(TargetGap)} on {gaps.Count(gap => gap <= TargetGap)} "
            + $"of {gaps.Count}.");
    }

    private static object?[] Cells(SolveResult result) =>
        [Math.Round(result.Objective!.Value), Math.Round(result.LowerBound ?? 0), Table.Percent(result.Gap)];

    private static SolveResult[] SolveByTools(string json, SuiteSettings settings)
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            var file = Path.Combine(folder.FullName, "instance.json");
            File.WriteAllText(file, json);
            return [.. settings.Tools.Select(tool => ToolRun.Solve(tool, file, Seconds, settings))];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
