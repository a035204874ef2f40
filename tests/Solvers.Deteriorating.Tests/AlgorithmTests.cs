using Solvers.Core;
using Solvers.Testing;

namespace Solvers.Deteriorating.Tests;

public sealed class AlgorithmTests
{
    private static readonly DeterioratingFamily Family = new();

    [Fact]
    public void ConformanceCases_AreProved()
    {
        var cases = ConformanceCase.All.Where(known => known.Problem == Family.Name).ToList();
        Assert.NotEmpty(cases);
        Assert.All(cases, known => OneMachine.Demand(OneMachine.Solve(Family, Family.Read(known.Instance)), known.Optimum));
    }

    [Fact]
    public void EveryAlgorithmThatApplies_AgreesWithBruteForce()
    {
        HashSet<string> used = [];
        OneMachine.ForSeeds(700, random =>
        {
            var instance = Samples.Any(random, 5);
            var optimum = BruteForce.Optimum(instance);
            foreach (var options in OneMachine.Applicable(Family, instance))
            {
                used.Add(options.Algorithm!);
                OneMachine.Demand(
                    OneMachine.Solve(Family, instance, options),
                    optimum,
                    proved: options.Algorithm is not ("local-search" or "two-date-greedy"));
            }
        });
        Assert.Equal(Family.Algorithms.Select(algorithm => algorithm.Name).Order(), used.Order());
    }

    [Fact]
    public void InSlices_AgreesWithOneCall() => OneMachine.ForSeeds(150, random =>
    {
        var instance = random.Next(3) == 0 ? Samples.Tardiness(random, 11) : Samples.WithBudget(random, 11);
        var whole = OneMachine.Solve(Family, instance);
        Assert.Equal(SolveStatus.Optimal, whole.Status);
        OneMachine.Demand(
            SlicedSolver.Solve(Family, instance, OneMachine.Options, sliceWork: 1, workers: 3).Result, whole.Objective);
    });

    [Fact]
    public void Tradeoff_IsExactAtEveryBudget() => OneMachine.ForSeeds(150, random =>
    {
        var instance = Samples.WithBudget(random, random.Between(1, 5));
        var curve = OneMachine.Solve(Family, instance, OneMachine.Options with { Tradeoff = true }).Tradeoff!;
        Assert.True(curve.Exact);
        OneMachine.Demand(curve, budget => BruteForce.Optimum(instance with { Budget = budget })!.Value, random);
    });

    [Fact]
    public void TradeoffWithoutRoomForTables_BracketsTheOptimum() => OneMachine.ForSeeds(2, random =>
    {
        var instance = Irregular(18) with { Objective = (DeterioratingObjective)random.Next(2) };
        var curve = OneMachine.Solve(
            Family, instance, OneMachine.Options with { Tradeoff = true, MemoryLimit = 1, WorkLimit = 100_000 }).Tradeoff!;
        Assert.False(curve.Exact);
        Assert.All(curve.Points, point => Assert.InRange(point.LowerBound, 0.9 * point.Objective, point.Objective));
        OneMachine.Demand(curve, budget => OneMachine.Solve(Family, instance with { Budget = budget }).Objective!.Value, random);
    });

    [Theory]
    [InlineData("errata/a1-greedy")]
    [InlineData("errata/a2-greedy")]
    public void ThePapersGreedyRule_MissesTheOptimumAndSaysSo(string name)
    {
        var known = ConformanceCase.All.Single(candidate => candidate.Name == name);
        var result = OneMachine.Solve(Family, Family.Read(known.Instance), new() { Algorithm = "two-date-greedy" });
        Assert.Equal(SolveStatus.Feasible, result.Status);
        Assert.True(result.Objective > known.Optimum);
    }

    [Fact]
    public void UnreachableLimit_NamesTheBestValue()
    {
        var known = ConformanceCase.All.Single(candidate => candidate.Name == "errata/limit-out-of-reach");
        var result = OneMachine.Solve(Family, Family.Read(known.Instance));
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Contains("reached is 7.", result.Reason, StringComparison.Ordinal);
    }

    // 0.1·3 and 0.3·1 differ as doubles, but not as the decimals that were written.
    [Theory]
    [InlineData(0.3, "few-due-dates")]
    [InlineData(0.30000000001, "pareto-labels")]
    public void ProportionalData_AreRecognisedInExactDecimals(double growth, string algorithm)
    {
        var instance = new DeterioratingInstance
        {
            Objective = DeterioratingObjective.TotalTardiness,
            Jobs = [new() { Duration = 1, Growth = 0.1, Due = 9 }, new() { Duration = 3, Growth = growth, Due = 2 }],
        };
        Assert.Equal(algorithm, Family.Plan(instance, new()).Algorithm.Name);
    }

    [Theory]
    [InlineData(DeterioratingObjective.Makespan, 0.01)]
    [InlineData(DeterioratingObjective.TotalCompletion, 0.02)]
    [InlineData(DeterioratingObjective.TotalTardiness, 0.1)]
    public void PastExactReach_GivesACloseBoundAndRepeats(DeterioratingObjective objective, double mostGap)
    {
        var instance = Irregular(150) with { Objective = objective };
        if (objective == DeterioratingObjective.TotalTardiness)
            instance = instance with
            {
                Budget = null,
                Jobs = [.. instance.Jobs.Select(job => job with { Compression = 0, MaxResource = 0 })],
            };
        var options = OneMachine.Options with { WorkLimit = 200_000 };
        var (result, again) = (OneMachine.Solve(Family, instance, options), OneMachine.Solve(Family, instance, options));
        Assert.InRange(result.Gap!.Value, 0, mostGap);
        Assert.Equal(result.Schedule, again.Schedule);

        // With no work to spend, a start is still kept.
        Assert.True(
            OneMachine.Solve(Family, instance, options with { WorkLimit = 1, StartFrom = result.ToSchedule() }).Objective
                <= result.Objective);
    }

    [Fact]
    public void LocalSearchInSlices_FeedsEveryWorker()
    {
        var (result, slices) = SlicedSolver.Solve(
            Family, Irregular(60), OneMachine.Options with { Threads = 2 }, sliceWork: 2000, workers: 3, mostSlices: 12);
        Assert.Equal(12, slices);
        Assert.InRange(result.Gap!.Value, 0, 0.01);
    }

    private static DeterioratingInstance Irregular(int count) => new()
    {
        Budget = count,
        Jobs = [.. Enumerable.Range(1, count).Select(i => new DeterioratingJob
        {
            Duration = 20 + i * 37 % 41,
            Growth = i * 7 % 11 / (10.0 * count),
            Compression = 1 + i % 4,
            MaxResource = 1 + i * 3 % 5,
            Due = i * 53 % 29 * count,
        })],
    };
}
