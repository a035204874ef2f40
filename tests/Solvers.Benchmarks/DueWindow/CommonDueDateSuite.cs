using System.Globalization;
using Solvers.Catalog;
using Solvers.Core;

namespace Solvers.Benchmarks.DueWindow;

/// <summary>Biskup and Feldmann's 280 instances against their published upper bounds.</summary>
internal sealed class CommonDueDateSuite : Suite
{
    public override string Name => "common-due-date";

    public override string Description =>
        "Biskup and Feldmann's instances, named like sch50-3-0.4, against their published bounds at 2 s each.";

    public override void Run(SuiteSettings settings)
    {
        var options = new SolveOptions { TimeLimit = settings.Seconds ?? 2, Threads = settings.Threads };
        var cases = File.ReadLines(settings.PathOf("common-due-date/bounds.csv")).Skip(1).Select(line => line.Split(','))
            .Select(cells => new Case(cells[0], cells[1], cells[2], double.Parse(cells[3], CultureInfo.InvariantCulture)))
            .Where(each => settings.Includes($"sch{each.Jobs}-{each.Number}-{each.Share}"));
        var table = new Table(
            "jobs", "instances", "better", "equal", "worse", "mean gain", "proved", "mean gap", "worst gap", "mean s", "worst s");
        foreach (var size in cases.GroupBy(each => each.Jobs))
        {
            var runs = size.Select(each => (each.Published, Result: Solver.Solve(Load(settings, each), options))).ToList();
            table.Row(
                size.Key,
                runs.Count,
                runs.Count(run => run.Result.Objective < run.Published),
                runs.Count(run => run.Result.Objective == run.Published),
                runs.Count(run => run.Result.Objective > run.Published),
                Table.Percent(runs.Average(run => 1 - run.Result.Objective!.Value / run.Published)),
                runs.Count(run => run.Result.Status == SolveStatus.Optimal),
                FinePercent(runs.Average(run => run.Result.Gap!.Value)),
                FinePercent(runs.Max(run => run.Result.Gap!.Value)),
                runs.Average(run => run.Result.Seconds),
                runs.Max(run => run.Result.Seconds));
        }
    }

    private static string FinePercent(double share) => (100 * share).ToString("0.0000", CultureInfo.InvariantCulture) + "%";

    private static Instance Load(SuiteSettings settings, Case each) => InstanceFile.Load(
        settings.PathOf($"common-due-date/sch{each.Jobs}.txt"),
        new ReadOptions { Instance = each.Number, DueFactor = double.Parse(each.Share, CultureInfo.InvariantCulture) }).Single()
            .Instance;

    private sealed record Case(string Jobs, string Number, string Share, double Published);
}
