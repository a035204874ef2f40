using Solvers.Testing;

namespace Solvers.Compressible.Tests;

public sealed class InputTests
{
    private static readonly CompressibleFamily Family = new();

    private static readonly CompressibleInstance Chain = new()
    {
        Budget = 1,
        Jobs =
        [
            new() { Id = "a", Duration = 4, Compression = 2, MaxResource = 1.5, Release = 1 },
            new() { Id = "b", Duration = 2, After = ["a"] },
        ],
    };

    [Theory]
    [InlineData("""{}""", "jobs", "at least one")]
    [InlineData("""{"jobs": [{}]}""", "jobs[0].duration", "missing")]
    [InlineData("""{"jobs": [{"duration": 3, "compression": 2, "maxResource": 2}]}""", "jobs[0].maxResource", "1.5 or less")]
    [InlineData("""{"jobs": [{"id": "saw", "duration": 1}, {"duration": 1, "after": ["sow"]}]}""", "jobs[1].after[0]", "\"saw\"")]
    [InlineData("""{"jobs": [{"duration": 1, "after": [2]}, {"duration": 1, "after": [1]}]}""", "jobs[0].after", "cycle")]
    [InlineData("""{"objective": "max-lateness", "jobs": [{"duration": 1}]}""", "jobs[0].due", "missing")]
    [InlineData("""{"objective": "max-cost", "jobs": [{"duration": 1, "release": 2}]}""", "jobs[0].release", "only to")]
    [InlineData(
        """{"objective": "max-cost", "tardinessCost": {"rate": 1, "power": 400}, "jobs": [{"duration": 10}]}""",
        "jobs[0].tardinessCost",
        "1e300")]
    public void BadInput_NamesThePlaceAndTheCure(string json, string place, string words)
    {
        var faults = OneMachine.Faults(Family, json);
        Assert.Equal([place], faults.Select(fault => fault.Place));
        Assert.Contains(words, faults[0].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 2, 1, "may not start before 1")]
    [InlineData(1, 2, 1.5, "the budget is 1")]
    [InlineData(9, 13, 0, "before \"a\" ends")]
    public void BrokenSchedule_BreaksExactlyThatRule(double start, double end, double resource, string words)
    {
        var report = Family.Check(Chain, new([new("a", null, start, end, resource), new("b", null, 6, 8)]));
        Assert.Contains(words, Assert.Single(report.Violations), StringComparison.Ordinal);
    }
}
