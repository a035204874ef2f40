using Solvers.Core;
using static Solvers.DueWindow.Tests.Harness;

namespace Solvers.DueWindow.Tests;

public class InputTests
{
    private static readonly DueWindowInstance Thirds = Parse("""
        {"machines": [{"id": "new", "speed": 3}, {"id": "old"}], "tardinessCost": {"fixed": 7},
         "window": {"start": 1, "minWidth": 1, "maxWidth": 2, "widthCost": 5, "endCost": 1},
         "jobs": [{"id": "a", "duration": 1, "earlinessCost": 6}, {"id": "b", "duration": 2}]}
        """);

    [Theory]
    [InlineData("""{"jobs": []}""", "jobs", "at least one job")]
    [InlineData("""{"jobs": [{"duration": 0}]}""", "jobs[0].duration", "above 0")]
    [InlineData("""{"jobs": [{"duration": 1, "id": 2}, {"duration": 1}]}""", "jobs[1].id", "own id")]
    [InlineData("""{"jobs": [{"duration": 1, "tardinesCost": 2}]}""", "jobs[0].tardinesCost", "tardinessCost")]
    [InlineData("""{"jobs": [{"duration": 1, "earlinessCost": -2}]}""", "jobs[0].earlinessCost", "negative")]
    [InlineData("""{"jobs": [{"duration": 1}], "machines": 0}""", "machines", "from 1")]
    [InlineData("""{"jobs": [{"duration": 1}], "machines": []}""", "machines", "from 1")]
    [InlineData("""{"jobs": [{"duration": 1}], "machines": [{"speed": 1.5}]}""", "machines[0].speed", "whole")]
    [InlineData("""{"jobs": [{"duration": 1}], "machines": [{"speed": 0}]}""", "machines[0].speed", "above 0")]
    [InlineData("""{"jobs": [{"duration": 1}], "window": {"minWidth": 3, "maxWidth": 2}}""", "window.maxWidth", "below minWidth")]
    [InlineData("""{"jobs": [{"duration": 1e308}, {"duration": 1e308}]}""", "jobs", "larger unit")]
    [InlineData("""{"jobs": [{"duration": 50}], "tardinessCost": {"rate": 1, "power": 400}}""", "tardinessCost", "smaller power")]
    public void BadInput_NamesThePlaceAndTheCure(string json, string place, string cure)
    {
        var fault = Assert.Single(Assert.Throws<InvalidInputException>(() => Parse(json)).Faults);
        Assert.Equal(place, fault.Place);
        Assert.Contains(cure, fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AlgorithmThatDoesNotApply_IsRefusedWithWhatItNeeds()
    {
        var fault = Assert.Single(
            Assert.Throws<InvalidInputException>(() => Subject.Plan(Thirds, new() { Algorithm = "v-shape-table" })).Faults);
        Assert.Equal("algorithm", fault.Place);
        Assert.Contains("needs one machine; the same costs for all jobs", fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0.3, "zone-table")]
    [InlineData(0.30000000001, "subsets")]
    public void Ratios_AreComparedAsWritten(double rate, string algorithm)
    {
        // 0.1 / 1 ties with 0.3 / 3, which doubles deny. Any more, and the second job leads on earliness but trails on tardiness.
        DueWindowJob[] jobs = [new() { Duration = 1, EarlinessCost = 0.1, TardinessCost = 5 },
            new() { Duration = 3, EarlinessCost = rate, TardinessCost = 1 }];
        Assert.Equal(algorithm, Subject.Plan(new DueWindowInstance { Jobs = jobs }, new()).Algorithm.Name);
    }

    [Fact]
    public void Checker_ReadsSixDecimalsAsTheGrid_AndItemisesTheCost()
    {
        var report = Subject.Check(Thirds, new([new("a", "new", 0, 0.333333), new("b", "old", 0.0000004, 2.0000004)], new(1, 2)));
        Assert.Empty(report.Violations);
        Assert.Equal(
            [new("a", 4), new("b", 0), new("window start", 0), new("window end", 2), new("window width", 5)], report.Costs);
        Assert.Equal(11, report.Objective);
    }

    [Theory]
    [InlineData("old", 1, 2, 1, 2, "overlaps")]
    [InlineData("other", 2, 3, 1, 2, "not in the instance")]
    [InlineData(null, 2, 3, 1, 2, "no machine")]
    [InlineData("new", 0, 1, 1, 2, "but takes")]
    [InlineData("old", -1, 0, 1, 2, "may not start before")]
    [InlineData("old", 2.5, 3.5, 1, 2, "multiple of 1/3")]
    [InlineData("old", 2, 3, 1, 2.5, "multiple of 1/3")]
    [InlineData("old", 2, 3, 2, 3, "must start at 1")]
    [InlineData("old", 2, 3, 1, 1, "narrower")]
    [InlineData("old", 2, 3, 1, 4, "wider")]
    [InlineData("old", 2, 3, 1, double.NaN, "needs a window")]
    public void Checker_FindsEachBrokenRule(
        string? machine, double start, double end, double opens, double closes, string violation)
    {
        var report = Subject.Check(Thirds, new([new("a", machine, start, end), new("b", "old", 0, 2)], new(opens, closes)));
        Assert.Contains(violation, Assert.Single(report.Violations), StringComparison.Ordinal);
    }
}
