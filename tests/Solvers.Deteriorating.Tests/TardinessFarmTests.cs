using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.Testing;

namespace Solvers.Deteriorating.Tests;

/// <summary>The tardiness methods as a farm runs them.</summary>
public sealed class TardinessFarmTests
{
    private static readonly DeterioratingFamily Family = new();

    [Theory]
    [InlineData("pareto-labels")]
    [InlineData("decomposition")]
    [InlineData("few-due-dates")]
    public void InSlices_AgreesWithBruteForce(string algorithm) => OneMachine.ForSeeds(40, random =>
    {
        var instance = Samples.Tardiness(random, random.Between(6, 11), proportional: algorithm != "pareto-labels");
        var options = OneMachine.Options with { Algorithm = algorithm, Seed = random.Next(100) };
        var (result, _) = SlicedSolver.Solve(Family, instance, options, sliceWork: 1, workers: 3);
        OneMachine.Demand(result, BruteForce.TardinessBySubsets(instance));
    });

    [Theory]
    [InlineData("pareto-labels", 24)]
    [InlineData("decomposition", 200)]
    public void ALongerProof_PausesSplitsAndAgreesWithOneCall(string algorithm, int count)
    {
        var random = new SeededRandom(1);
        var instance = Samples.HardTardiness(random, count, _ => algorithm == "decomposition" ? 0 : random.NextDouble() / 10);
        var options = OneMachine.Options with { Algorithm = algorithm };
        var incumbent = new Incumbent(Family, instance);
        var open = new Queue<Part>([Part.Whole]);
        var planned = Family.Plan(instance, options).Algorithm;
        var mostParts = 0;
        while (open.TryDequeue(out var part))
        {
            // So little memory ends the tuning of prices early, and leaves the decomposition a search that is worth splitting.
            var budget = new Budget { SliceWork = 100, MemoryBytes = 2 << 20 };
            var context = new SolveContext(options, planned, budget, incumbent) { SplitInto = 3 - open.Count };
            foreach (var next in Family.Solve(instance, part, context).Open)
                open.Enqueue(next);
            mostParts = Math.Max(mostParts, open.Count);
        }

        Assert.Equal(3, mostParts);
        OneMachine.Demand(OneMachine.Solve(Family, instance, options), incumbent.Objective);
    }

    [Fact]
    public void ATableOverManyDates_PausesSplitsAndAgreesWithBruteForce()
    {
        List<PartOutcome> outcomes = [];
        OneMachine.ForSeeds(12, random =>
        {
            var rate = random.Next(2) / 2048.0;
            var instance = Samples.HardTardiness(random, 12, duration => duration * rate);
            var options = OneMachine.Options with { Algorithm = "few-due-dates" };
            var (result, _) = SlicedSolver.Solve(Family, instance, options, 1, 3, watch: (_, next) => outcomes.Add(next));
            Assert.Equal("few-due-dates", result.Algorithm);
            OneMachine.Demand(result, BruteForce.TardinessBySubsets(instance));
        });
        var tables = outcomes.ConvertAll(outcome => outcome.Open.Count(part => part is { Kind: "table", Data.Length: > 0 }));
        Assert.Contains(1, tables);
        Assert.Contains(3, tables);
    }

    [Fact]
    public void ADecompositionThatTookOverFromATable_GoesOn()
    {
        var instance = Samples.HardTardiness(new SeededRandom(2), 14, _ => 0);
        var incumbent = new Incumbent(Family, instance);
        PartOutcome Solve(string algorithm, Part part, long sliceWork)
        {
            var planned = Family.Plan(instance, new() { Algorithm = algorithm }).Algorithm;
            return Family.Solve(instance, part, new(new(), planned, new Budget { SliceWork = sliceWork }, incumbent));
        }

        var stored = Solve("decomposition", new Part("proof", [], 0), sliceWork: 0).Open.Single();
        var outcome = Solve("few-due-dates", stored, long.MaxValue);

        Assert.NotEmpty(stored.Data);
        Assert.Empty(outcome.Open);
        Assert.Equal(BruteForce.TardinessBySubsets(instance), incumbent.Objective);
        Assert.True(incumbent.Precision.Proves(outcome.ClosedBound, incumbent.Objective));
    }

    // Prices cannot close this gap and need not, so neither their stages nor a long local search should run.
    [Fact]
    public void AnEasyInstanceOfManyJobs_TakesLittleWork()
    {
        var random = new SeededRandom(1);
        var instance = Samples.HardTardiness(random, 1500, _ => 0);
        var total = (int)instance.Jobs.Sum(job => job.Duration);
        double Due() => Math.Max(0, random.Between(-3 * total / 10, 7 * total / 10));
        instance = instance with { Jobs = [.. instance.Jobs.Select(job => job with { Due = Due() })] };
        var result = OneMachine.Solve(Family, instance);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.InRange(result.Work, 0, 300_000);
    }

    // Version 0.1.0 wrote these two parts: a proof that has yet to begin, and a local search's seed and stall.
    [Theory]
    [InlineData("pareto-labels", "proof", "")]
    [InlineData("decomposition", "proof", "")]
    [InlineData("few-due-dates", "proof", "")]
    [InlineData("local-search", "search", "2A000000000000000100000000000000")]
    public void AReleasedPart_GoesOn(string algorithm, string kind, string data)
    {
        var instance = Samples.HardTardiness(new SeededRandom(3), 8, _ => 0);
        var options = OneMachine.Options with { Algorithm = algorithm };
        var incumbent = new Incumbent(Family, instance);
        var context = new SolveContext(options, Family.Plan(instance, options).Algorithm, new Budget(), incumbent);

        var outcome = Family.Solve(instance, new Part(kind, Convert.FromHexString(data), kind == "proof" ? 0 : null), context);

        Assert.Empty(outcome.Open);
        Assert.Equal(BruteForce.TardinessBySubsets(instance), incumbent.Objective);
        Assert.True(kind == "search" || incumbent.Precision.Proves(outcome.ClosedBound, incumbent.Objective));
    }

    [Fact]
    public void WithTooLittleMemory_TheDecompositionGivesWayToLocalSearch()
    {
        var instance = Samples.HardTardiness(new SeededRandom(4), 220, _ => 0);
        var tight = OneMachine.Solve(Family, instance, OneMachine.Options with { MemoryLimit = 1, WorkLimit = 200_000 });
        Assert.Equal("local-search", tight.Algorithm);
        OneMachine.Demand(tight, OneMachine.Solve(Family, instance).Objective, proved: false);
    }
}
