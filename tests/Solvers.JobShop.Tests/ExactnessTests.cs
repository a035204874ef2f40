using Solvers.Core;
using Solvers.Testing;

namespace Solvers.JobShop.Tests;

/// <summary>Both algorithms prove the true optimum, or true infeasibility, in one piece, on threads, and in slices.</summary>
public class ExactnessTests
{
    [Theory]
    [InlineData(Shops.Default)]
    [InlineData(Shops.Paper)]
    public void ConformanceCases_AreProved(string algorithm)
    {
        var cases = ConformanceCase.All.Where(known => known.Problem == "job-shop").ToList();
        Assert.NotEmpty(cases);
        foreach (var (index, known) in cases.Index())
            Exhaustive.AssertProved(
                known.Optimum, Shops.Solve((JobShopInstance)Shops.Family.Read(known.Instance), algorithm), index);
    }

    [Fact]
    public void AwkwardShops_MatchExhaustiveSearch()
    {
        for (var seed = 0; seed < 600; seed++)
        {
            var instance = Shops.Awkward(seed);
            var optimum = Exhaustive.Optimum(instance);
            Exhaustive.AssertProved(optimum, Shops.Solve(instance, Shops.Default), seed);
            Exhaustive.AssertProved(optimum, Shops.Solve(instance, Shops.Paper), seed);
        }
    }

    [Fact]
    public void LargerAwkwardShops_GetTheSameAnswerFromBothAlgorithms()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var instance = Shops.Awkward(seed, mostJobs: 6, mostSteps: 5);
            var optimum = Shops.Solve(instance, Shops.Default).Objective;
            Exhaustive.AssertProved(optimum, Shops.Solve(instance, Shops.Paper, threads: 1 + seed % 2), seed);
        }
    }

    [Theory]
    [InlineData(Shops.Default, 10, JobShopObjective.Makespan)]
    [InlineData(Shops.Default, 10, JobShopObjective.MaxPenalty)]
    [InlineData(Shops.Paper, 9, JobShopObjective.MaxLateness)]
    [InlineData(Shops.Paper, 8, JobShopObjective.MaxPenalty)]
    public void SlicesAndThreads_ProveTheSameOptimum(string algorithm, int size, JobShopObjective objective)
    {
        var slices = 0;
        for (var seed = 0; seed < 4; seed++)
        {
            var instance = Shops.Classic(seed, size, size, objective);
            var optimum = Shops.Solve(instance).Objective;
            var options = new SolveOptions { Algorithm = algorithm, Seed = seed, Threads = 1 + seed % 2 };
            var sliced = SlicedSolver.Solve(Shops.Family, instance, options, sliceWork: 3000, workers: 3);
            Exhaustive.AssertProved(optimum, sliced.Result, seed);
            Exhaustive.AssertProved(optimum, Shops.Solve(instance, algorithm, threads: 3), seed);
            slices += sliced.Slices;
        }

        Assert.True(slices > 12, "The shops must be hard enough to be sliced.");
    }

    [Theory]
    [InlineData(Shops.Default)]
    [InlineData(Shops.Paper)]
    public void DeadlinesOneTickUnderTheOptimum_AreInfeasible_AndAtItAreMet(string algorithm)
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var free = Shops.Classic(seed, 6, 6);
            var makespan = Shops.Solve(free).Objective!.Value;
            JobShopInstance By(double deadline) =>
                free with { Jobs = [.. free.Jobs.Select(job => job with { Deadline = deadline })] };
            var sliced = SlicedSolver.Solve(Shops.Family, By(makespan - 1), new SolveOptions { Algorithm = algorithm },
                sliceWork: 500, workers: 2);
            Exhaustive.AssertProved(null, sliced.Result, seed);
            Exhaustive.AssertProved(makespan, Shops.Solve(By(makespan), algorithm), seed);
        }
    }

    [Theory]
    [InlineData("""{"jobs":[{"operations":[{"machine":"A","duration":0}]}]}""", 0)]
    [InlineData(
        """{"jobs":[{"deadline":0.3,"operations":[{"machine":"A","duration":0.1},{"machine":"B","duration":0.2}]}]}""", 0.3)]
    [InlineData(
        """{"jobs":[{"deadline":0.7999999999999999,"operations":[{"machine":"A","duration":0.7},{"machine":"B","duration":0.1}]}]}""",
        0.8)]
    [InlineData(
        """{"jobs":[{"operations":[{"machine":"A","duration":1e200}]},{"operations":[{"machine":"A","duration":3e200}]}]}""",
        4e200)]
    [InlineData(
        """{"jobs":[{"operations":[{"machine":"A","duration":1e-30},{"machine":"B","duration":5}]},{"operations":[{"machine":"A","duration":2},{"machine":"B","duration":1e-30}]}]}""",
        5)]
    [InlineData(
        """{"objective":"max-lateness","jobs":[{"due":1e18,"operations":[{"machine":"A","duration":5}]},{"due":1,"operations":[{"machine":"A","duration":3}]},{"due":2,"operations":[{"machine":"A","duration":3}]}]}""",
        4)]
    [InlineData(
        """{"objective":"max-penalty","tardinessCost":{"fixed":9},"earlinessCost":{"fixed":9},"jobs":[{"due":1700000000.3,"operations":[{"machine":"A","duration":0.1}]},{"due":1700000000.5,"operations":[{"machine":"A","duration":0.2}]}]}""",
        0)]
    public void ExtremeNumbers_AreProved(string json, double optimum)
    {
        Exhaustive.AssertProved(optimum, Shops.Solve(Shops.Parse(json), Shops.Default), 0);
        Exhaustive.AssertProved(optimum, Shops.Solve(Shops.Parse(json), Shops.Paper), 0);
    }

    [Theory]
    [InlineData("machine-shop.json")]
    [InlineData("bakery-just-in-time.json")]
    public void Examples_AreProvedWithLittleWork(string file) =>
        Assert.Equal(SolveStatus.Optimal, Shops.Solve(Shops.Parse(File.ReadAllText(Repository.PathOf($"examples/{file}"))),
            work: 50_000).Status);
}
