using Solvers.Core;
using Solvers.Testing;
using static Solvers.DueWindow.Tests.Harness;

namespace Solvers.DueWindow.Tests;

public class ConformanceTests
{
    [Theory]
    [InlineData(null)]
    [InlineData("branch-and-bound")]
    public void EveryCase_IsProved(string? algorithm)
    {
        var cases = ConformanceCase.All.Where(each => each.Problem == Subject.Name).ToList();
        Assert.NotEmpty(cases);
        foreach (var each in cases)
            Proved(each.Optimum!.Value,
                Solve((DueWindowInstance)Subject.Read(each.Instance), OneThread with { Algorithm = algorithm }), each.Name);
    }

    [Theory]
    [InlineData("foundry-collection-window", "early-work-table", "due-window", 1038)]
    [InlineData("laboratory-analyser-rental", "subsets", "due-window", 314.25)]
    [InlineData("aircraft-maintenance-lines", "parallel-blocks", "due-window-parallel", 79)]
    public void Examples_AreProvedQuickly(string name, string algorithm, string queue, double optimum)
    {
        var instance = Parse(File.ReadAllText(Repository.PathOf($"examples/{name}.json")));
        var result = Solve(instance, new SolveOptions { Threads = 1, WorkLimit = 300_000 });
        Proved(optimum, result, name);
        Assert.Equal((algorithm, queue), (result.Algorithm, Subject.Plan(instance, new()).Queue));
    }
}
