using Solvers.Core;
using Solvers.Testing;

namespace Solvers.Deteriorating.Tests;

public sealed class InputTests
{
    private static readonly DeterioratingFamily Family = new();

    private static readonly DeterioratingInstance Pair = new()
    {
        Start = 1,
        Budget = 1,
        Jobs =
        [
            new() { Id = "a", Duration = 4, Growth = 1, Compression = 2, MaxResource = 1.5 },
            new() { Id = "b", Duration = 2, Growth = 0.5 },
        ],
    };

    [Theory]
    [InlineData("""{"jobs": []}""", "jobs", "at least one")]
    [InlineData("""{"jobs": [{"growth": -1}]}""", "jobs[0].growth", "negative")]
    [InlineData("""{"jobs": [{"grwth": 1}]}""", "jobs[0].grwth", "\"growth\"")]
    [InlineData("""{"jobs": [{"id": 2}, {}]}""", "jobs[1].id", "already")]
    [InlineData(
        """{"start": 2, "jobs": [{"duration": 1, "growth": 1, "compression": 2, "maxResource": 2}]}""",
        "jobs[0].maxResource",
        "1.5 or less")]
    [InlineData("""{"objective": "total-tardiness", "jobs": [{}]}""", "jobs[0].due", "missing")]
    [InlineData("""{"objective": "total-tardiness", "budget": 1, "jobs": [{"due": 1}]}""", "budget", "no resource")]
    [InlineData(
        """{"objective": "total-tardiness", "jobs": [{"due": 1, "compression": 1}]}""", "jobs[0].compression", "no resource")]
    [InlineData("""{"objective": "total-resource", "jobs": [{}]}""", "limit", "exactly one")]
    [InlineData(
        """{"objective": "total-resource", "limit": {"makespan": 1, "totalCompletion": 1}, "jobs": [{}]}""",
        "limit",
        "exactly one")]
    [InlineData("""{"limit": {"makespan": 1}, "jobs": [{}]}""", "limit", "only to")]
    [InlineData("""{"jobs": [{"duration": 1, "growth": 1e200}, {"duration": 1, "growth": 1e200}]}""", "jobs", "10^400")]
    [InlineData("""{"jobs": [{"duration": 1e308}, {"duration": 1e308}]}""", "jobs", "larger units")]
    public void BadInput_NamesThePlaceAndTheCure(string json, string place, string words)
    {
        var fault = Assert.Single(OneMachine.Faults(Family, json));
        Assert.Equal(place, fault.Place);
        Assert.Contains(words, fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void JobCompressedToExactlyNothing_IsAccepted() =>
        Assert.Empty(OneMachine.Faults(Family, """{"jobs": [{"duration": 0.3, "compression": 0.1, "maxResource": 3}]}"""));

    [Fact]
    public void AlgorithmThatDoesNotApply_IsRefusedWithThoseThatDo() => Assert.Contains(
        "priced-branch-and-bound",
        Assert.Throws<InvalidInputException>(() => Family.Plan(Pair, new() { Algorithm = "decomposition" })).Message,
        StringComparison.Ordinal);

    [Fact]
    public void ScheduleWithIdleTime_IsCostedFromItsOwnStarts()
    {
        var report = Family.Check(Pair, new([new("b", null, 6, 11), new("a", null, 1, 4, 1)]));
        Assert.True(report.IsValid);
        Assert.Equal(11, report.Objective);
    }

    [Theory]
    [InlineData(0, 2, 1, "may not start before 1")]
    [InlineData(1, 5, 1, "but takes 3")]
    [InlineData(1, 3, 1.5, "the budget is 1")]
    [InlineData(1, 8, -1, "from 0 to 1.5")]
    [InlineData(3, 10, 0, "overlaps")]
    public void BrokenSchedule_IsRejected(double start, double end, double resource, string words) => Assert.Contains(
        Family.Check(Pair, new([new("a", null, start, end, resource), new("b", null, 8, 14)])).Violations, text =>
            text.Contains(words, StringComparison.Ordinal));

    [Fact]
    public void SchedulePastTheLimit_IsRejected()
    {
        var instance = Pair with
        {
            Objective = DeterioratingObjective.TotalResource,
            Budget = null,
            Limit = new() { TotalCompletion = 11.9 },
        };
        Assert.Equal(
            ["The sum of ends is 12, but the limit is 11.9."],
            Family.Check(instance, new([new("a", null, 1, 4, 1), new("b", null, 4, 8)])).Violations);
    }
}
