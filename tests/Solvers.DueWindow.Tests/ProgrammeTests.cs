using Solvers.Core;
using Solvers.DueWindow.Algorithms.Running;
using Solvers.Testing;
using static Solvers.DueWindow.Tests.Harness;

namespace Solvers.DueWindow.Tests;

public class ProgrammeTests
{
    public static TheoryData<string> Exact =>
        [.. DueWindowAlgorithms.All.Where(method => method.Create is not null && !method.IsScheme).Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(Exact))]
    public void SmallInstances_MatchBruteForce_AloneRequestedChosenAndSliced(string algorithm)
    {
        for (var seed = 0; seed < RandomInstances.Cases(40); seed++)
        {
            var instance = new RandomInstances(seed, mostJobs: 5, longest: 5).For(algorithm);
            var optimum = BruteForce.Optimum(instance);

            var context = Bare(instance, plain: seed % 4 == 0);
            Near(optimum, RunProgramme(context, algorithm), $"bound of seed {seed}");
            Near(optimum, context.Incumbent.Objective, $"schedule of seed {seed}");

            var requested = Solve(instance, OneThread with { Algorithm = algorithm, Threads = 1 + seed % 2 });
            Assert.Equal(algorithm, requested.Algorithm);
            Proved(optimum, requested, $"requested seed {seed}");
            Proved(optimum, Solve(instance), $"chosen seed {seed}");
            Proved(optimum, SlicedSolver.Solve(Subject, instance, new() { Algorithm = algorithm, Seed = seed }, 1, 3)
                .Result, $"sliced seed {seed}");
        }
    }

    // Past brute force, algorithms that share nothing must still agree. These rows are long enough for whole vectors.
    [Theory]
    [MemberData(nameof(Exact))]
    public void LargerInstances_AgreeWithTheTree(string algorithm)
    {
        var (jobs, longest) =
            algorithm switch { "parallel-blocks" or "parallel-zones" => (7, 4), "subsets" => (9, 12), _ => (16, 20) };
        for (var seed = 0; seed < RandomInstances.Cases(8); seed++)
        {
            var instance = new RandomInstances(seed, jobs, longest).For(algorithm);
            var context = Bare(instance);
            var bound = RunProgramme(context, algorithm);
            var tree = Solve(instance, OneThread with { Algorithm = "branch-and-bound", WorkLimit = 50_000 });
            Near(context.Incumbent.Objective, bound, $"seed {seed}");
            AtMost(bound, tree.Objective, $"programme's bound of seed {seed}");
            AtMost(tree.LowerBound, context.Incumbent.Objective, $"tree's bound of seed {seed}");
        }
    }

    [Theory]
    [InlineData("zone-scheme", "zone-table")]
    [InlineData("knapsack-scheme", "knapsack-by-time")]
    public void Schemes_KeepTheirGuarantee_AndAnHonestBound(string scheme, string exact)
    {
        var inexact = 0;
        for (var seed = 0; seed < RandomInstances.Cases(90); seed++)
        {
            var small = seed % 2 == 0;
            var instance = new RandomInstances(seed, small ? 5 : 14, small ? 5 : 40).For(scheme);
            var optimum = small ? BruteForce.Optimum(instance) : RunProgramme(Bare(instance), exact);
            var epsilon = new[] { 0.01, 0.2, 5 }[seed % 3];
            var context = Bare(instance, epsilon);
            var bound = RunProgramme(context, scheme);
            AtMost(bound, optimum, $"bound of seed {seed}");
            AtMost(context.Incumbent.Objective, (1 + epsilon) * bound, $"guarantee of seed {seed}");
            inexact += context.Incumbent.Objective > optimum + 1e-6 ? 1 : 0;

            var chosen = Solve(instance, OneThread with { Epsilon = epsilon });
            Assert.EndsWith("-scheme", chosen.Algorithm, StringComparison.Ordinal);
            AtMost(chosen.LowerBound, optimum, $"chosen bound of seed {seed}");
            AtMost(chosen.Objective, (1 + epsilon) * chosen.LowerBound, $"chosen guarantee of seed {seed}");
        }

        Assert.True(inexact > 0, "No case made the scheme round anything away.");
    }

    [Fact]
    public void LoneZoneTable_OnThreads_MatchesOneThread()
    {
        var instance = new DueWindowInstance
        {
            Window = new() { WidthCost = 30 },
            Jobs = [.. Enumerable.Range(0, 30).Select(j =>
                new DueWindowJob { Duration = 1 + j * 37 % 101, EarlinessCost = 1 + j % 7, TardinessCost = 2 + j % 7 * 2 })],
        };
        var (alone, shared) = (Bare(instance), Bare(instance, threads: 3));
        Assert.Equal(RunProgramme(alone, "zone-table"), RunProgramme(shared, "zone-table"));
        Assert.Equal(alone.Incumbent.Best!.Schedule.Entries, shared.Incumbent.Best!.Schedule.Entries);
    }

    [Fact]
    public void SlicedTasks_EachEndOnce()
    {
        var instance = new DueWindowInstance
        {
            Machines = DueWindowMachine.Identical(2),
            Window = new() { MinWidth = 1, MaxWidth = 3, WidthCost = 9 },
            Jobs = [.. Enumerable.Range(0, 9)
                .Select(j => new DueWindowJob { Duration = 1 + j * 3 % 5, EarlinessCost = 2 + j, TardinessCost = 4 + 2 * j })],
        };
        var ended = 0;
        var (result, _) = SlicedSolver.Solve(
            Subject, instance, new() { Algorithm = "parallel-zones" }, sliceWork: 1, workers: 1,
            watch: (_, outcome) => ended += outcome.Open.All(part => TaskPart.Decode(part).Paused.Length == 0) ? 1 : 0);

        // Such short slices hold one task at most, and two machines can start with 9·8/2 pairs of jobs.
        Assert.Equal(36, ended);
        Assert.Equal(SolveStatus.Optimal, result.Status);
    }
}
