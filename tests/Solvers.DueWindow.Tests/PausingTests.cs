using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.DueWindow.Algorithms;
using Solvers.DueWindow.Algorithms.Running;
using Solvers.Testing;
using static Solvers.DueWindow.Tests.Harness;

namespace Solvers.DueWindow.Tests;

public class PausingTests
{
    [Fact]
    public void SubsetsInPieces_MatchBruteForce()
    {
        for (var seed = 0; seed < RandomInstances.Cases(120); seed++)
        {
            var instance = new RandomInstances(seed, mostJobs: 5, longest: 5).For("subsets");
            var optimum = BruteForce.Optimum(instance);
            var context = Bare(instance);
            var depth = Math.Min(1 + seed % 4, instance.Jobs.Count);
            var outcome = TaskRunner.Run(context, TaskRunner.Whole(context, DueWindowAlgorithms.Subsets, depth));
            Near(optimum, outcome!.ClosedBound, $"bound of seed {seed}");
            Near(optimum, context.Incumbent.Objective, $"schedule of seed {seed}");
        }
    }

    [Theory]
    [InlineData(1, 18, 100)]
    [InlineData(3, 20, 5)]
    [InlineData(5, 19, 5)]
    public void LongWidthOfSubsets_IsCutIntoPieces(int machines, int jobs, int longest)
    {
        var model = Bare(OneWidth(machines, jobs, longest)).Model;
        Assert.InRange(SubsetPieces.At(model, SubsetPieces.DepthFor(model)).Length, 4, 2000);
    }

    [Theory]
    [InlineData(1, 8)]
    [InlineData(3, 5)]
    public void PiecesOfOneWidth_PauseSplitAndResume_EachOnce(int machines, int pieces)
    {
        var instance = OneWidth(machines, jobs: 9, longest: machines == 1 ? 20 : 3);
        var method = DueWindowAlgorithms.Subsets;
        var incumbent = new Incumbent(Subject, instance);
        var open = new Queue<Part>([TaskRunner.Whole(Bare(instance), method, depth: 3)]);
        var (bound, slices, widest) = (double.PositiveInfinity, 0, 0);
        for (; open.TryDequeue(out var part); slices++)
        {
            var call = new SolveContext(new(), method.Info, new() { SliceWork = 1 }, incumbent) { SplitInto = 3 };
            var outcome = Subject.Solve(instance, part, call);
            open = new([.. open, .. outcome.Open]);
            (bound, widest) = (Math.Min(bound, outcome.ClosedBound), Math.Max(widest, outcome.Open.Count));
        }

        Assert.Equal((pieces, 3), (slices, widest));
        Near(RunProgramme(Bare(instance), "subsets"), bound, "the bound");
        Near(bound, incumbent.Objective, "the schedule");
    }

    // With no first schedule, the table must find the optimum itself, across every pause.
    [Theory]
    [InlineData("subsets")]
    [InlineData("parallel-blocks")]
    [InlineData("parallel-zones")]
    public void Tasks_ThatPauseAndSplitAtEveryChance_MatchBruteForce(string algorithm)
    {
        var method = DueWindowAlgorithms.Named(algorithm);
        var tally = new Tally();
        for (var seed = 0; seed < RandomInstances.Cases(24); seed++)
        {
            var instance = Pausable(algorithm, seed);
            var random = new SeededRandom(seed);
            var incumbent = new Incumbent(Subject, instance);
            var bound = double.PositiveInfinity;
            for (var open = new Stack<Part>([TaskRunner.Whole(Bare(instance), method)]); open.TryPop(out var part);)
            {
                var budget = new Budget { SliceWork = 0, Threads = 1 + seed % 3 / 2 };
                var call = new SolveContext(new(), method.Info, budget, incumbent) { SplitInto = random.Between(1, 3) };
                var outcome = Subject.Solve(instance, part, call);
                Assert.Null(outcome.Algorithm);
                Assert.InRange(outcome.Open.Count, 0, call.SplitInto);
                tally.Watch(part, outcome);
                outcome.Open.ToList().ForEach(open.Push);
                bound = Math.Min(bound, outcome.ClosedBound);
            }

            var optimum = BruteForce.Optimum(instance);
            Near(optimum, bound, $"bound of seed {seed}");
            Near(optimum, incumbent.Objective, $"schedule of seed {seed}");
        }

        tally.AssertPausedAndSplit();
    }

    [Theory]
    [InlineData("subsets")]
    [InlineData("parallel-blocks")]
    [InlineData("parallel-zones")]
    public void OnAFarm_TheTableItselfEndsInTheProof(string algorithm)
    {
        var tally = new Tally();
        for (var seed = 100; seed < 100 + RandomInstances.Cases(12); seed++)
        {
            var instance = Pausable(algorithm, seed);
            var options = new SolveOptions { Algorithm = algorithm, Seed = seed };
            var (result, _) = SlicedSolver.Solve(Subject, instance, options, sliceWork: 0, workers: 30, watch: tally.Watch);
            Assert.Equal(algorithm, result.Algorithm);
            Proved(BruteForce.Optimum(instance), result, $"seed {seed}");
        }

        tally.AssertPausedAndSplit();
    }

    [Theory]
    [InlineData("subsets", 13, 20)]
    [InlineData("parallel-blocks", 16, 6)]
    public void OneTask_InTheShortestSlices_RepeatsLittleWork(string algorithm, int jobs, int longest)
    {
        var instance = OneWidth(machines: 2, jobs, longest);
        var (whole, sliced) = (Work(long.MaxValue), Work(0));
        Assert.Equal(1, whole.Slices);
        Assert.InRange(sliced.Slices, 2, jobs);
        Assert.InRange(sliced.Work, whole.Work, 2 * whole.Work);

        (long Work, int Slices) Work(long sliceWork)
        {
            var method = DueWindowAlgorithms.Named(algorithm);
            var incumbent = new Incumbent(Subject, instance);
            var (work, slices) = (0L, 0);
            for (var part = TaskRunner.Whole(Bare(instance), method); part is not null; slices++)
            {
                var budget = new Budget { SliceWork = sliceWork };
                part = Subject.Solve(instance, part, new(new(), method.Info, budget, incumbent)).Open.SingleOrDefault();
                work += budget.WorkDone;
            }

            return (work, slices);
        }
    }

    // Version 3 wrote this part: every turn of subsets from 0 on, at depth 3.
    [Fact]
    public void APartWithoutPausedTasks_OfAnEarlierBuild_GoesOn()
    {
        var instance = OneWidth(machines: 3, jobs: 5, longest: 4);
        byte[] data = [.. Convert.FromHexString("03000000000000000000000000000000010000000000000003"), .. "subsets"u8];
        var incumbent = new Incumbent(Subject, instance);
        var call = new SolveContext(new(), DueWindowAlgorithms.Subsets.Info, new(), incumbent);
        var outcome = Subject.Solve(instance, new Part("tasks", data, 0), call);
        Assert.Empty(outcome.Open);
        Near(BruteForce.Optimum(instance), outcome.ClosedBound, "the bound");
        Near(outcome.ClosedBound, incumbent.Objective, "the schedule");
    }

    [Fact]
    public void ATreeOfQuickNodes_GivesIdleWorkersOnlyNodes()
    {
        var random = new SeededRandom(2);
        var instance = OneWidth(machines: 3, jobs: 14, longest: 20) with { Window = new() { MaxWidth = 9, WidthCost = 9 } };
        instance = instance with
        {
            Jobs = [.. instance.Jobs.Select(job =>
                job with { EarlinessCost = random.Between(1, 10), TardinessCost = random.Between(1, 15) })],
        };
        List<PartOutcome> outcomes = [];
        var options = new SolveOptions { Algorithm = "branch-and-bound" };

        var (result, _) = SlicedSolver.Solve(Subject, instance, options, 1, workers: 64, watch: (_, next) => outcomes.Add(next));

        Proved(RunProgramme(Bare(instance), "subsets"), result, "the tree");
        Assert.InRange(outcomes[0].Open.Count, 2, 64);
        Assert.All(outcomes.SelectMany(outcome => outcome.Open), part => Assert.Equal("tree", part.Kind));
    }

    /// <summary>Six jobs on several machines, in a narrow window. Bands of starts are wide, so subsets gets long jobs.</summary>
    private static DueWindowInstance Pausable(string algorithm, int seed)
    {
        var instance = new RandomInstances(seed, mostJobs: 6, longest: 4).For(algorithm);
        var random = new SeededRandom(seed, stream: 1);
        var jobs = Enumerable.Range(0, 6).Select(job => instance.Jobs[job % instance.Jobs.Count]);
        if (algorithm == "subsets")
        {
            jobs = jobs.Select(job => job with { Duration = 2 * random.Between(5, 8) });
            instance = instance with { Window = instance.Window with { Start = seed % 5 == 0 ? 40 : null } };
        }

        return instance with
        {
            Machines = seed % 8 == 1 ? DueWindowMachine.Identical(3) : [new(), new() { Speed = 1 + seed % 4 / 3 }],
            Window = instance.Window with { MinWidth = 1, MaxWidth = 1 + seed % 2 },
            Jobs = [.. jobs],
        };
    }

    private static DueWindowInstance OneWidth(int machines, int jobs, int longest) => new()
    {
        Machines = DueWindowMachine.Identical(machines),
        Window = new() { MinWidth = 2, MaxWidth = 2 },
        TardinessCost = 2,
        Jobs = [.. Enumerable.Range(0, jobs).Select(j => new DueWindowJob { Duration = 1 + j * 37 % longest })],
    };

    /// <summary>Counts the slices that stopped within a task, and those that cut one task into shares.</summary>
    private sealed class Tally
    {
        private int _pauses, _splits;

        public void Watch(Part _, PartOutcome outcome)
        {
            var paused = outcome.Open.SelectMany(part => TaskPart.Decode(part).Paused.DistinctBy(share => share.Task)).ToList();
            _pauses += paused.Count > 0 ? 1 : 0;
            _splits += paused.CountBy(share => share.Task).Any(task => task.Value > 1) ? 1 : 0;
        }

        public void AssertPausedAndSplit() => Assert.True(_pauses >= 10 && _splits >= 5, $"{_pauses} pauses, {_splits} splits");
    }
}
