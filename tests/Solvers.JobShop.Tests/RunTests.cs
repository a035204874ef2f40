using Solvers.Core;

namespace Solvers.JobShop.Tests;

/// <summary>What a run promises beside its optimum.</summary>
public class RunTests
{
    [Theory]
    [InlineData(Shops.Default)]
    [InlineData(Shops.Paper)]
    public void OneThreadAndAWorkLimit_RepeatExactly(string algorithm)
    {
        var instance = Shops.Classic(1, 20, 15, JobShopObjective.MaxPenalty);
        var (first, second) = (Shops.Solve(instance, algorithm, work: 300_000), Shops.Solve(instance, algorithm, work: 300_000));
        Assert.Equal(StopReason.WorkLimit, first.StopReason);
        Assert.Equal(first.Schedule, second.Schedule);
        Assert.Equal((first.LowerBound, first.Work), (second.LowerBound, second.Work));
    }

    [Fact]
    public void AStartWithIdleTime_IsTightened_EvenWithNoBudget()
    {
        var instance = Shops.Classic(2, 10, 10);
        var optimal = Shops.Solve(instance);
        var late = new Schedule([.. optimal.Schedule!.Select(entry =>
            entry with { Start = entry.Start + 7, End = entry.End + 7 }).Reverse()]);
        var result = Shops.Solve(instance, new SolveOptions { StartFrom = late, WorkLimit = 1, Threads = 1 });
        Assert.Equal(optimal.Objective, result.Objective);
    }

    [Fact]
    public void AStartThatOwesItsCostToTheCheckersTolerance_IsNotContradicted()
    {
        var instance = Shops.Parse("""{"jobs":[{"deadline":2.9999995,"operations":[{"machine":"A","duration":3}]}]}""");
        var result = Shops.Solve(instance, new SolveOptions { StartFrom = new([new("1.1", "A", 0, 3)]) });
        Assert.Equal((SolveStatus.Optimal, 3.0), (result.Status, result.Objective));
    }

    [Theory]
    [InlineData(Shops.Default, JobShopObjective.Makespan)]
    [InlineData(Shops.Default, JobShopObjective.MaxPenalty)]
    [InlineData(Shops.Paper, JobShopObjective.MaxPenalty)]
    public void AHugeShopWithLittleWork_GetsAScheduleAndABound(string algorithm, JobShopObjective objective)
    {
        var result = Shops.Solve(Shops.Classic(3, 200, 100, objective), algorithm, work: 50_000);
        Assert.Equal(20_000, result.Schedule!.Count);
        Assert.InRange(result.LowerBound!.Value, 0, result.Objective!.Value);
    }

    [Fact]
    public void MoreWork_RaisesTheBoundOfAShopThatItCannotFinish()
    {
        var instance = Shops.Classic(4, 20, 20);
        var (brief, longer) = (Shops.Solve(instance, work: 1000), Shops.Solve(instance, work: 1_000_000));
        Assert.Equal(SolveStatus.Feasible, longer.Status);
        Assert.True(longer.LowerBound > brief.LowerBound && longer.Objective < brief.Objective);
    }

    [Fact]
    public void DeadlinesThatDispatchingBreaks_AreRepaired()
    {
        var free = Shops.Classic(5, 20, 15);
        var ends = Shops.Solve(free, work: 100_000).Schedule!.Chunk(15).Select(job => job[^1].End);
        var tight = free with { Jobs = [.. free.Jobs.Zip(ends, (job, end) => job with { Deadline = end + 40 })] };
        Assert.Equal(SolveStatus.Unknown, Shops.Solve(tight, work: 1).Status);
        Assert.NotNull(Shops.Solve(tight, work: 600_000).Schedule);
    }

    [Fact]
    public void TheCriticalChain_RunsWithoutAGapFromTimeZeroToTheMakespan()
    {
        var result = Shops.Solve(Shops.Classic(6, 6, 6));
        var chain = result.CriticalChain!.Select(id => result.Schedule!.Single(entry => entry.Id == id)).ToList();
        Assert.Equal(result.CriticalChain, Shops.Family.CriticalChain(Shops.Classic(6, 6, 6), result.ToSchedule()!));
        Assert.Equal([0, .. chain.Select(entry => entry.End)], [.. chain.Select(entry => entry.Start), result.Objective!.Value]);
    }

    [Fact]
    public void TheCriticalChainOfAPenalty_LeadsFromTheEarlyOperationToTheTardyOne()
    {
        var result = Shops.Solve(Shops.Parse("""
            {"objective":"max-penalty","jobs":[
              {"id":"idle","due":3,"operations":[{"machine":"C","duration":1}]},
              {"id":"a","due":11,"operations":[{"machine":"A","duration":2,"due":10},{"machine":"B","duration":5}]}]}
            """));
        Assert.Equal(2, result.Objective!.Value, 9);
        Assert.Equal(["a.1", "a.2"], result.CriticalChain);
    }

    [Fact]
    public void AnOverloadedMachine_IsExplainedWithoutBystanders()
    {
        var result = Shops.Solve(Shops.Parse("""
            {"jobs":[
              {"id":"x","deadline":50,"operations":[{"machine":"A","duration":2}]},
              {"id":"a","deadline":4,"operations":[{"machine":"A","duration":3}]},
              {"id":"y","deadline":5,"operations":[{"machine":"B","duration":5}]},
              {"id":"b","release":1,"deadline":5,"operations":[{"machine":"A","duration":3}]}]}
            """));
        Assert.Equal(["a.1", "b.1"], result.Conflict);
        Assert.Contains(
            """Machine "A" must run "a.1" (for 3, between 0 and 4) and "b.1" (for 3, between 1 and 5).""", result.Reason);
    }

    [Fact]
    public void AChainThatIsTooLong_IsExplainedAlone()
    {
        var result = Shops.Solve(Shops.Parse("""
            {"jobs":[
              {"id":"a","release":2,"operations":[{"machine":"A","duration":3}]},
              {"id":"x","deadline":50,"operations":[{"machine":"A","duration":2}]},
              {"id":"b","deadline":8,"operations":[{"machine":"B","duration":4,"after":["a.1"]}]}]}
            """));
        Assert.Equal(["a.1", "b.1"], result.Conflict);
        Assert.Contains("takes until 9", result.Reason);
    }

    [Fact]
    public void TheOperationsOfAConflict_AreInfeasibleWithoutTheOthersMachinesAndDeadlines()
    {
        var explained = 0;
        for (var seed = 0; seed < 400; seed++)
        {
            var instance = Shops.Awkward(seed);
            if (Shops.Solve(instance).Conflict is not { } conflict)
                continue;
            JobShopOperation Freed(JobShopOperation operation, string id) =>
                conflict.Contains(id) ? operation : operation with { Machine = id, Deadline = null };
            Assert.Null(Exhaustive.Optimum(instance with
            {
                Jobs = [.. instance.Jobs.Select((job, j) =>
                    job with { Operations = [.. job.Operations.Select((o, step) => Freed(o, $"{j + 1}.{step + 1}"))] })],
            }));
            explained++;
        }

        Assert.True(explained > 30);
    }
}
