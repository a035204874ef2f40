namespace Solvers.Core.Tests;

public sealed class FaultListTests
{
    [Fact]
    public void BadCosts_AreNamedByTheirPart()
    {
        var faults = new FaultList();
        faults.ValidCost(-1, "a");
        faults.ValidCost(Cost.Formula(-1, double.NaN, 0), "b");
        faults.ValidCost(Cost.Piecewise(new CostPoint(2, 3), new CostPoint(2, 1)), Place.Job(4).Item("operations", 1).Field("c"));
        Assert.Equal(
            ["a", "b.fixed", "b.rate", "b.power", "jobs[4].operations[1].c.points[1]", "jobs[4].operations[1].c.points[1]"],
            Assert.Throws<InvalidInputException>(faults.ThrowIfAny).Faults.Select(fault => fault.Place));
    }

    // A suggestion among a million ids is slow, so validation must not go on wording faults that nobody will see.
    [Fact]
    public void FullList_StopsTheValidation()
    {
        var faults = new FaultList();
        var worded = 0;
        var exception = Assert.Throws<InvalidInputException>(() =>
        {
            while (worded < 1_000_000)
                faults.Add(Place.Job(worded++), "is wrong.");
        });
        Assert.Equal(FaultList.MostListed + 1, worded);
        Assert.Contains("more faults", exception.Faults[^1].Message);
    }

    [Fact]
    public void Options_AreCheckedTogether()
    {
        var faults = new FaultList();
        new SolveOptions { TimeLimit = double.NaN, WorkLimit = 0, Epsilon = -1, MemoryLimit = 0, Threads = 0 }.Validate(faults);
        Assert.Equal(5, Assert.Throws<InvalidInputException>(faults.ThrowIfAny).Faults.Count);
    }

    [Fact]
    public void Quote_ShortensTextAndDisarmsControls()
    {
        Assert.Equal("\"a\uFFFD[2J\"", Wording.Quote("a\u001b[2J"));
        Assert.Equal($"\"{new string('x', 59)}…\"", Wording.Quote(new string('x', 59) + "😀 and more"));
    }

    [Fact]
    public void Suggest_NamesANearWordOrElseTheChoices()
    {
        Assert.Equal("Did you mean \"due\"?", Wording.Suggest("DEU", ["release", "due"]));
        Assert.Equal("Use one of \"release\", \"due\".", Wording.Suggest("colour", ["release", "due"]));
        Assert.Equal("Remove it.", Wording.Suggest("colour", []));
    }

    [Fact]
    public void Suggest_LooksAtABoundedAmountOfText()
    {
        var seen = 0;
        Wording.Suggest(new string('y', 60), Enumerable.Range(0, 1_000_000).Select(_ => $"{++seen,60}"));
        Assert.InRange(seen, 100, 500);
    }
}
