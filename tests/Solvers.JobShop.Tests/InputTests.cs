using Solvers.Core;

namespace Solvers.JobShop.Tests;

public class InputTests
{
    [Theory]
    [InlineData("""{"jobs":[]}""", "jobs", "at least one job")]
    [InlineData("""{"jobs":[{"operations":[]}]}""", "jobs[0].operations", "at least one operation")]
    [InlineData("""{"jobs":[{"operations":[{"duration":1}]}]}""", "jobs[0].operations[0].machine", "missing")]
    [InlineData(
        """{"jobs":[{"operations":[{"machine":"A","duration":1,"deadlin":3}]}]}""",
        "jobs[0].operations[0].deadlin",
        "\"deadline\"")]
    [InlineData(
        """{"jobs":[{"dueFrom":5,"operations":[{"machine":"A","duration":1,"due":4}]}]}""", "jobs[0].dueFrom", "after the due 4")]
    [InlineData(
        """{"objective":"max-lateness","jobs":[{"operations":[{"machine":"A","duration":1}]}]}""", "objective", "has a due")]
    [InlineData(
        """{"jobs":[{"id":"gear","operations":[{"machine":"A","duration":1,"after":["gaer.1"]}]}]}""",
        "jobs[0].operations[0].after",
        "\"gear.1\"")]
    [InlineData(
        """{"jobs":[{"id":"gear","operations":[{"machine":"A","duration":1,"after":["gear"]}]}]}""",
        "jobs[0].operations[0].after",
        "It is a job")]
    [InlineData(
        """{"jobs":[{"operations":[{"machine":"A","duration":1,"after":["1.2"]},{"machine":"B","duration":1}]}]}""",
        "jobs[0].operations[0].after",
        "\"1.1\" after \"1.2\" after \"1.1\"")]
    [InlineData(
        """{"jobs":[{"id":2,"operations":[{"machine":"A","duration":1}]},{"operations":[{"machine":"A","duration":1}]}]}""",
        "jobs[1].id",
        "already")]
    [InlineData(
        """{"jobs":[{"operations":[{"machine":"A","duration":1e308},{"machine":"A","duration":1e308}]}]}""", "jobs", "too large")]
    [InlineData(
        """{"objective":"max-penalty","jobs":[{"due":0,"tardinessCost":{"rate":1,"power":900},"operations":[{"machine":"A","duration":9}]}]}""",
        "jobs[0].operations[0]",
        "too large")]
    public void AFault_IsToldOnceWithItsPlace(string json, string place, string words)
    {
        var fault = Assert.Single(Assert.Throws<InvalidInputException>(() => Shops.Parse(json)).Faults);
        Assert.Equal(place, fault.Place);
        Assert.Contains(words, fault.Message);
    }

    [Fact]
    public void SeveralFaults_AreAllTold()
    {
        var faults = Assert.Throws<InvalidInputException>(() => Shops.Parse(
            """{"tardinessCost":-1,"jobs":[{"release":-2,"operations":[{"machine":"A","duration":-3,"after":["none"]}]}]}"""))
                .Faults;
        Assert.Equal(
            ["tardinessCost", "jobs[0].release", "jobs[0].operations[0].duration", "jobs[0].operations[0].after"],
            faults.Select(fault => fault.Place));
    }

    [Fact]
    public void AJobsTerms_GoToItsFirstAndLastOperations_UnlessThoseHaveTheirOwn()
    {
        var operations = Input.Operation.AllOf(Shops.Parse("""
            {"earlinessCost":7,"jobs":[{"release":1,"due":9,"deadline":20,"tardinessCost":3,
              "operations":[{"machine":"A","duration":1},{"machine":"B","duration":1,"deadline":15}]}]}
            """));
        Assert.Equal((1, double.PositiveInfinity, Cost.Unit),
            (operations[0].Release, operations[0].Due, operations[0].TardinessCost));
        Assert.Equal((0, 9, 9, 15), (operations[1].Release, operations[1].DueFrom, operations[1].Due, operations[1].Deadline));
        Assert.Equal((7, 3), (operations[1].EarlinessCost.Rate, operations[1].TardinessCost.Rate));
    }
}
