using System.Text.Json;

namespace Solvers.Core.Tests;

public sealed class FieldReaderTests
{
    private enum Goal
    {
        Makespan,
        MaxLateness,
    }

    [Fact]
    public void Fields_AreReadInAnyCaseAndNullIsAbsent()
    {
        var (value, faults) =
            Read("""{"DURATION": 2.5, "id": 7, "\u0064ue": null, "goal": " Max-Lateness", "after": ["a", 2]}""", fields =>
                (fields.Number("duration"), fields.Text("id"), fields.Number("due"), fields.Choice<Goal>("goal"),
                    string.Concat(fields.Texts("after"))));
        Assert.Empty(faults);
        Assert.Equal((2.5, "7", null, Goal.MaxLateness, "a2"), value);
    }

    [Fact]
    public void MinusZero_IsZero() =>
        Assert.False(double.IsNegative(Read("""{"x": -0.0}""", fields => fields.RequiredNumber("x")).Value));

    [Fact]
    public void EveryFault_IsReportedAtItsPath()
    {
        var (_, faults) = Read(
            """{"jobs": [{"duration": 1}, {"durration": 2}, 3, {"duration": "4"}, {"duration": 1, "Duration": 2}]}""", fields =>
                fields.List("jobs", job => job.RequiredNumber("duration")));
        Assert.Equal(
            ["jobs[1].duration", "jobs[1].durration", "jobs[2]", "jobs[3].duration", "jobs[4].Duration"],
            faults.Select(fault => fault.Place));
        Assert.Contains("Did you mean \"duration\"?", faults[1].Message);
        Assert.Contains("given twice", faults[4].Message);
    }

    [Theory]
    [InlineData("3", 6)]
    [InlineData("""{"fixed": 5, "rate": 2, "power": 2}""", 13)]
    [InlineData("""{"fixed": 5}""", 5)]
    [InlineData("""{"points": [[1, 1], [3, 9]]}""", 5)]
    public void Cost_IsReadInEachForm(string json, double atTwo) =>
        Assert.Equal(atTwo, Read($$"""{"cost": {{json}}}""", fields => fields.Cost("cost")).Value!.At(2));

    [Theory]
    [InlineData("""{"cost": {"points": []}}""", "cost.points", "list of [x, y] pairs")]
    [InlineData("""{"cost": {"points": [[1]]}}""", "cost.points", "list of [x, y] pairs")]
    [InlineData("""{"cost": {"points": [[1, "a"]]}}""", "cost.points[0]", "must be a number")]
    [InlineData("""{"cost": {"points": [[1, 2]], "rate": 1}}""", "cost.points", "Keep one form")]
    [InlineData("""{"cost": 1e999}""", "cost", "too large")]
    [InlineData("""{"count": 1.5}""", "count", "whole number")]
    [InlineData("""{"count": 1e10}""", "count", "whole number")]
    [InlineData("""{"id": "\ud800"}""", "id", "not valid Unicode")]
    [InlineData("""{"id": true}""", "id", "must be text")]
    [InlineData("""{"goal": "makespam"}""", "goal", "Did you mean \"makespan\"?")]
    [InlineData("""{"\ud800": 1}""", "\\ud800", "not a known field")]
    [InlineData("[]", "", "must be an object")]
    public void BadValue_IsOneFault(string json, string place, string message)
    {
        var fault = Assert.Single(
            Read(json, fields =>
                (fields.Cost("cost"), fields.WholeNumber("count"), fields.Text("id"), fields.Choice<Goal>("goal"))).Faults);
        Assert.Equal(place, fault.Place);
        Assert.Contains(message, fault.Message);
    }

    [Fact]
    public void UnreadableValue_CausesNoSecondFaultInValidation()
    {
        var faults = new FaultList();
        var duration = FieldReader.Read(
            JsonElement.Parse("""{"duration": "x"}"""), faults, fields => fields.RequiredNumber("duration"));
        faults.Positive(duration, "duration");
        Assert.Single(Assert.Throws<InvalidInputException>(faults.ThrowIfAny).Faults);
    }

    private static (T Value, IReadOnlyList<Fault> Faults) Read<T>(string json, Func<FieldReader, T> read)
    {
        var faults = new FaultList();
        var value = FieldReader.Read(JsonElement.Parse(json), faults, read);
        return (value, faults.IsEmpty ? [] : Assert.Throws<InvalidInputException>(faults.ThrowIfAny).Faults);
    }
}
