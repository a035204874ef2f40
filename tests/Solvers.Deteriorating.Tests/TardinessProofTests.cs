using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.Deteriorating.Algorithms;
using Solvers.Deteriorating.Model;
using Solvers.Testing;

namespace Solvers.Deteriorating.Tests;

/// <summary>
/// Runs the tardiness methods and bounds bare, from the due date order, since local search finds small optima first and would
/// hide their faults.
/// </summary>
public sealed class TardinessProofTests
{
    private static readonly DeterioratingFamily Family = new();

    private delegate PartOutcome? Method(TardyJobs jobs, TardinessProblem problem, SolveContext context, byte[] checkpoint);

    [Fact]
    public void TheProgrammeOverSubsets_AgreesWithEveryOrder() => OneMachine.ForSeeds(100, random =>
    {
        var instance = Samples.Tardiness(random, random.Between(1, 6));
        AssertClose(BruteForce.Optimum(instance)!.Value, BruteForce.TardinessBySubsets(instance));
    });

    [Fact]
    public void Labels_WholeAndInPieces_AgreeWithBruteForce() => OneMachine.ForSeeds(400, random =>
    {
        var count = random.Between(1, 9);
        var instance = random.Next(3) == 0
            ? Samples.HardTardiness(random, count, _ => random.NextDouble() / 4)
            : Samples.Tardiness(random, count);
        AssertProves(BruteForce.TardinessBySubsets(instance), instance, ByLabels, random);
    });

    [Fact]
    public void ProportionalMethods_WholeAndInPieces_AgreeWithBruteForce() => OneMachine.ForSeeds(600, random =>
    {
        var instance = Samples.Tardiness(random, random.Between(1, 10), proportional: true);
        var (jobs, optimum) = (new TardyJobs(instance), BruteForce.TardinessBySubsets(instance));
        Assert.True(jobs.IsProportional());
        AssertProves(optimum, instance, ByDecomposition, random);
        AssertProves(optimum, instance, BySparseTable, random);
        AssertClose(optimum, jobs.Tardiness(FewDueDates.Solve(jobs, WorkMeter.InSteps(new Budget()))!));
    });

    // Three dates keep the table small at a size where the decomposition branches, recalls and splits in earnest.
    [Fact]
    public void ProportionalMethods_OfDozensOfJobs_AgreeWithTheFullTable() => OneMachine.ForSeeds(20, random =>
    {
        var rate = random.Next(2) / 2048.0;
        var instance = Samples.HardTardiness(random, random.Between(30, 60), duration => duration * rate);
        var dates = instance.Jobs.Take(3).Select(job => job.Due).ToArray();
        instance = instance with { Jobs = [.. instance.Jobs.Select(job => job with { Due = dates[random.Next(3)] })] };
        var jobs = new TardyJobs(instance);
        var optimum = jobs.Tardiness(FewDueDates.Solve(jobs, WorkMeter.InSteps(new Budget()))!);
        AssertProves(optimum, instance, ByDecomposition, random);
        AssertProves(optimum, instance, BySparseTable, random);
    });

    // With this many jobs, the decomposition's lists share their slots and are built again.
    [Fact]
    public void Decomposition_OfHundredsOfJobs_AgreesWithTheFullTable() => OneMachine.ForSeeds(6, random =>
    {
        var instance = Samples.HardTardiness(random, random.Between(140, 200), _ => 0);
        var dates = instance.Jobs.Take(2).Select(job => job.Due).Append(0).ToArray();
        instance = instance with { Jobs = [.. instance.Jobs.Select(job => job with { Due = dates[random.Next(3)] })] };
        var jobs = new TardyJobs(instance);
        var optimum = jobs.Tardiness(FewDueDates.Solve(jobs, WorkMeter.InSteps(new Budget()))!);
        OneMachine.Demand(OneMachine.Solve(Family, instance, OneMachine.Options with { Algorithm = "decomposition" }), optimum);
    });

    // So many dates need several words for a state.
    [Fact]
    public void SparseTable_OfDozensOfDates_AgreesWithTheDecomposition() => OneMachine.ForSeeds(4, random =>
    {
        var instance = Samples.HardTardiness(random, 70, _ => 0);
        instance = instance with { Jobs = [.. instance.Jobs.Select(job => job with { Due = random.Between(0, 700) })] };
        Assert.Equal(2, new DateChains(new TardyJobs(instance), new MachinePriceBound(new TardyJobs(instance)).Prices).Words);
        AssertProves(OneMachine.Solve(Family, instance).Objective!.Value, instance, BySparseTable, random);
    });

    // Every order pays 10¹³ for the last job, and one unit of tardiness beside that must not pass for rounding.
    [Fact]
    public void Decomposition_BesideAHugeFixedCost_StillTellsOrdersApart() => OneMachine.ForSeeds(200, random =>
    {
        var small = Enumerable.Range(0, 7)
            .Select(_ => new DeterioratingJob { Duration = random.Between(1, 4), Due = random.Next(12) });
        var instance = new DeterioratingInstance
        {
            Objective = DeterioratingObjective.TotalTardiness,
            Jobs = [.. small, new() { Duration = 1, Due = -1e13 }],
        };
        var (jobs, incumbent) = (new TardyJobs(instance), new Incumbent(Family, instance));
        var problem = new TardinessProblem(jobs, DeterioratingModel.Of(instance), incumbent);
        problem.Offer(jobs.ByDue());
        ByDecomposition(jobs, problem, new SolveContext(new(), Decomposition.Info, new Budget(), incumbent), []);
        Assert.Equal(BruteForce.TardinessBySubsets(instance), incumbent.Objective);
    });

    [Fact]
    public void Bounds_NeverPassTheOptimum() => OneMachine.ForSeeds(300, random =>
    {
        var instance = Samples.Tardiness(random, random.Between(1, 9));
        var (jobs, most) = (new TardyJobs(instance), BruteForce.TardinessBySubsets(instance) * (1 + 1e-9) + 1e-9);
        Assert.InRange(OverdueBound.Of(jobs, WorkMeter.InSteps(new Budget())), 0, most);
        Assert.InRange(Tune(new MachinePriceBound(jobs), jobs), double.MinValue, most);
    });

    [Fact]
    public void AnyCurve_ChargesNoJobMoreThanItPaysInAnySchedule() => OneMachine.ForSeeds(300, random =>
    {
        var jobs = new TardyJobs(Samples.Tardiness(random, random.Between(1, 4)));
        var horizon = 1 + jobs.Makespan(jobs.ByDue());
        double[] knots = [0, .. Enumerable.Range(0, random.Next(12)).Select(_ => horizon * random.NextDouble()).Order()];
        var curve = new PriceCurve(knots, Array.ConvertAll(knots, knot => knot * (5 * random.NextDouble() - 1)));
        var prices = new MachinePrices(jobs, curve);
        foreach (var order in OneMachine.Permutations(jobs.Count))
        {
            var start = 0.0;
            foreach (var job in order)
            {
                var end = jobs.All[job].End(start);
                Assert.True(prices.Charges[job] <= jobs.All[job].Tardiness(end) + curve.RentBy(end) - curve.RentBy(start));
                start = end;
            }

            Assert.True(prices.Bound <= jobs.Tardiness(order));
        }
    });

    [Fact]
    public void AFullMemory_KeepsTheWorthiestVerdictsAndMixesUpNone()
    {
        var memory = new SubproblemMemory();
        Memo[] memos = [.. Enumerable.Range(0, 5000).Select(index => Memo.KeyOf(new Subproblem(index % 7, 9, 10, 3, index / 7))
            .With(Verdict.AtLeast(index)).WithWorth(index % 100 == 0 ? 9 : Memo.LeastWorth))];

        memory.Store(memos, room: 0);

        Assert.Equal(memos.Where(memo => memo.Worth == 9), memory.Worthiest(50).OrderBy(memo => memo.Tardiness));
        Assert.All(memos, memo => Assert.True(!memory.TryFind(memo, out var found) || found == memo));
    }

    private static double Tune(MachinePriceBound pricing, TardyJobs jobs)
    {
        while (!pricing.IsTuned)
            pricing.Refine(jobs.ByDue(), WorkMeter.InSteps(new Budget()));
        return pricing.Prices.Bound;
    }

    private static PartOutcome? ByLabels(TardyJobs jobs, TardinessProblem problem, SolveContext context, byte[] checkpoint) =>
        new ParetoLabels(jobs, problem, context, WorkMeter.InSteps(context.Budget)).Prove(checkpoint);

    private static PartOutcome? ByDecomposition(
        TardyJobs jobs, TardinessProblem problem, SolveContext context, byte[] checkpoint) =>
        Decomposition.Prove(jobs, problem, context, checkpoint, WorkMeter.InSteps(context.Budget));

    private static PartOutcome? BySparseTable(
        TardyJobs jobs, TardinessProblem problem, SolveContext context, byte[] checkpoint) =>
        new SparseDateTable(jobs, problem, context, WorkMeter.InSteps(context.Budget)).Prove(checkpoint);

    /// <summary>Proves with or without tuned prices, in one call or in the shortest slices, and checks every bound.</summary>
    private static void AssertProves(double optimum, DeterioratingInstance instance, Method method, SeededRandom random)
    {
        var (jobs, isPriced, isSliced) = (new TardyJobs(instance), random.Next(2) == 0, random.Next(3) > 0);
        Schedule? best = null;
        var closed = double.PositiveInfinity;
        for (List<Part> open = [Part.Whole]; open.Count > 0;)
        {
            var part = open[random.Next(open.Count)];
            open.Remove(part);
            var incumbent = new Incumbent(Family, instance);
            var problem = new TardinessProblem(jobs, DeterioratingModel.Of(instance), incumbent);
            problem.Offer(jobs.ByDue());
            if (best is not null)
                incumbent.Offer(best);
            if (isPriced && part.IsWhole)
                Tune(problem.Pricing, jobs);
            var budget = new Budget { SliceWork = isSliced ? 0 : long.MaxValue };
            var context = new SolveContext(new(), Family.Algorithms[0], budget, incumbent) { SplitInto = random.Between(1, 3) };

            var outcome = method(jobs, problem, context, part.Data)!;

            Assert.InRange(outcome.Open.Count, 0, context.SplitInto);
            open.AddRange(outcome.Open);
            best = incumbent.Best!.Schedule;
            closed = Math.Min(closed, outcome.ClosedBound);
            var bound = Math.Max(incumbent.LowerBound, open.Select(other => other.LowerBound!.Value).Append(closed).Min());
            Assert.InRange(bound, double.MinValue, optimum * (1 + 1e-9) + 1e-8);
        }

        AssertClose(optimum, new Incumbent(Family, instance).Offer(best!));
        AssertClose(optimum, closed);
    }

    private static void AssertClose(double expected, double actual) => Assert.Equal(expected, actual, 1e-6 * expected + 1e-8);
}
