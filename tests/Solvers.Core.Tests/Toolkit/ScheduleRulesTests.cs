using Solvers.Core.Toolkit;

namespace Solvers.Core.Tests;

public sealed class ScheduleRulesTests
{
    private readonly List<string> _violations = [];

    [Fact]
    public void Match_PutsEntriesInTheOrderOfTheIds() =>
        Assert.Equal(
            ["a", "b"],
            ScheduleRules.Match(["a", "b"], new([new("b", null, 0, 1), new("a", null, 1, 2)]), _violations)!.Select(entry =>
                entry.Id));

    [Fact]
    public void Match_NamesWhatIsUnknownRepeatedMissingOrNotFinite()
    {
        Assert.Null(
            ScheduleRules.Match(
                ["a", "b"], new([new("x", null, 0, 1), new("a", null, 0, 1), new("a", null, 0, 1, double.NaN)]), _violations));
        Assert.Equal(
            ["\"x\" is not in the instance.", "\"a\" is scheduled twice.", "\"a\" has a number that is not finite.",
                "\"b\" is missing from the schedule."],
            _violations);
    }

    [Theory]
    [InlineData(1e-7, 0)]
    [InlineData(1e-5, 3)]
    public void Times_MayBeOffByRoundingOnly(double error, int expected)
    {
        var entry = new ScheduleEntry("b", null, 2 - error, 5);
        ScheduleRules.Lasts(entry, 3, _violations);
        ScheduleRules.StartsFrom(entry, 2, _violations);
        ScheduleRules.Follows(entry, new("a", null, 0, 2), _violations);
        Assert.Equal(expected, _violations.Count);
    }

    [Fact]
    public void OneAtATime_AgreesWithComparingEveryPair()
    {
        var random = new SeededRandom(1);
        for (var round = 0; round < 50_000; round++)
        {
            var lane = Enumerable.Range(0, random.Between(1, 5))
                .Select(i => (Id: $"{i}", Start: random.Next(12)))
                .Select(job => new ScheduleEntry(job.Id, "m", job.Start, job.Start + random.Next(5)))
                .ToList();
            _violations.Clear();
            ScheduleRules.OneAtATime(lane, _violations);
            Assert.Equal(lane.Any(a => lane.Any(b => a.Id != b.Id && a.Start < b.End && b.Start < a.End)), _violations.Count > 0);
        }
    }
}
