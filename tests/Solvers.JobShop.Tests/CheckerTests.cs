using Solvers.Core;

namespace Solvers.JobShop.Tests;

public class CheckerTests
{
    private static readonly JobShopInstance Instance = Shops.Parse("""
        {"tardinessCost":2,"jobs":[
          {"id":"a","release":1,"dueFrom":12,"due":14,"baseCost":1,"operations":[{"machine":"A","duration":3},{"machine":"B","duration":4}]},
          {"id":"b","deadline":7,"due":8,"operations":[{"machine":"A","duration":2}]},
          {"id":"c","operations":[{"machine":"B","duration":0,"after":["b.1"]}]}]}
        """);

    // The operation of no duration lies inside another on its machine, which is allowed.
    private static readonly ScheduleEntry[] Valid =
        [new("a.1", "A", 1, 4), new("a.2", "B", 4, 8), new("b.1", "A", 4, 6), new("c.1", "B", 7, 7)];

    [Theory]
    [InlineData(JobShopObjective.Makespan, 8)]
    [InlineData(JobShopObjective.MaxLateness, -2)]
    [InlineData(JobShopObjective.MaxTardiness, 0)]
    [InlineData(JobShopObjective.MaxPenalty, 5)]
    public void AValidSchedule_GetsItsObjective(JobShopObjective objective, double expected)
    {
        var report = Shops.Family.Check(Instance with { Objective = objective }, new Schedule(Valid));
        Assert.Empty(report.Violations);
        Assert.Equal(expected, report.Objective);
    }

    [Theory]
    [InlineData(0, "A", 0, 3, "may not start before 1")]
    [InlineData(0, "A", 1, 3, "but takes 3")]
    [InlineData(0, "B", 1, 4, "but needs \"A\"")]
    [InlineData(1, "B", 3, 7, "before \"a.1\" ends")]
    [InlineData(2, null, 3, 5, "overlaps")]
    [InlineData(2, "A", 6, 8, "after its deadline 7")]
    [InlineData(3, "B", 5, 5, "before \"b.1\" ends")]
    public void ABrokenRule_IsNamed(int index, string? machine, double start, double end, string words)
    {
        ScheduleEntry[] entries = [.. Valid];
        entries[index] = new ScheduleEntry(entries[index].Id, machine, start, end);
        Assert.Contains(Shops.Family.Check(Instance, new Schedule(entries)).Violations, violation =>
            violation.Contains(words, StringComparison.Ordinal));
    }

    [Fact]
    public void AMissingOperation_LeavesNoObjective() =>
        Assert.Null(Shops.Family.Check(Instance, new Schedule(Valid[1..])).Objective);
}
