using Solvers.Core;
using Solvers.Deteriorating.Model;
using Solvers.SingleMachine;
using Solvers.Testing;

namespace Solvers.Deteriorating.Tests;

/// <summary>
/// Runs the resource methods and bounds bare, since local search finds small optima first and would hide their faults.
/// </summary>
public sealed class ExactMethodTests
{
    private static readonly DeterioratingFamily Family = new();

    [Fact]
    public void PricedProof_FromAPoorOrderAndInPieces_AgreesWithBruteForce() => OneMachine.ForSeeds(400, random =>
    {
        var instance = Samples.WithBudget(random, random.Between(2, 5));
        instance = random.Next(2) == 0 ? instance : Samples.WithLimit(random, instance);
        var jobs = DeterioratingModel.Of(instance);
        ResourceGoal goal = instance.Limit is { } limit
            ? new LimitGoal(limit.Makespan ?? limit.TotalCompletion!.Value, "value", jobs.Count)
            : new BudgetGoal(instance.Budget ?? jobs.Cap.Sum());
        var incumbent = new Incumbent(Family, instance);
        var problem = new ResourceProblem(jobs, goal, incumbent);
        int[] order = [.. Enumerable.Range(0, jobs.Count)];
        problem.Offer(order);
        for (var open = new Stack<byte[]>([[]]); open.TryPop(out var checkpoint);)
        {
            var context = new SolveContext(new(), Family.Algorithms[0], new Budget { SliceWork = 0 }, incumbent)
            {
                SplitInto = 2,
            };
            var meter = WorkMeter.InSteps(context.Budget);
            foreach (var part in new PricedProof(problem, context).Prove(order, checkpoint, meter)!.Open)
                open.Push(part.Data);
        }

        if (BruteForce.Optimum(instance) is { } optimum)
            AssertClose(optimum, incumbent.Objective);
        else
            Assert.Null(incumbent.Best);
    });

    [Fact]
    public void PricedProof_PausesBetweenPrices_AndSplitsItsSearch()
    {
        List<Part[]> handed = [];
        OneMachine.ForSeeds(60, random =>
        {
            var instance = Samples.WithBudget(random, 6);
            var options = OneMachine.Options with { Algorithm = "priced-branch-and-bound" };
            var (result, _) = SlicedSolver.Solve(Family, instance, options, 0, 3, watch: (_, next) => handed.Add([.. next.Open]));
            OneMachine.Demand(result, BruteForce.Optimum(instance));
        });

        // After the version comes the number of orders, which is 0 once the price is found.
        Assert.Contains(handed, parts => parts is [{ Data: [_, > 0, ..] }]);
        Assert.Contains(handed, parts => parts is [{ Data: [_, 0, ..] }, _, ..]);
    }

    // Version 0.1.0 wrote this part: the price 1, and the suffix without a job.
    [Fact]
    public void AReleasedSearch_GoesOn() => OneMachine.ForSeeds(20, random =>
    {
        var instance = Samples.WithBudget(random, 5);
        var jobs = DeterioratingModel.Of(instance);
        var incumbent = new Incumbent(Family, instance);
        var problem = new ResourceProblem(jobs, new BudgetGoal(instance.Budget ?? jobs.Cap.Sum()), incumbent);
        int[] order = [.. Enumerable.Range(0, jobs.Count)];
        problem.Offer(order);
        var context = new SolveContext(new(), Family.Algorithms[0], new Budget(), incumbent);

        var outcome = new PricedProof(problem, context)
            .Prove(order, Convert.FromHexString("01000000000000F03F00"), WorkMeter.InSteps(context.Budget))!;

        Assert.Empty(outcome.Open);
        AssertClose(BruteForce.Optimum(instance)!.Value, incumbent.Objective);
    });

    [Fact]
    public void Tradeoff_InSlices_PausesWithAScheduleAndEndsExact()
    {
        var pauses = 0;
        OneMachine.ForSeeds(60, random =>
        {
            var instance = Samples.WithBudget(random, random.Between(3, 5));
            var options = OneMachine.Options with { Tradeoff = true };
            double Optimum(double budget) => BruteForce.Optimum(instance with { Budget = budget })!.Value;
            var (early, _) = SlicedSolver.Solve(Family, instance, options, 0, workers: 3, mostSlices: 1);
            var (result, _) = SlicedSolver.Solve(
                Family, instance, options, 0, workers: 3, watch: (part, _) => pauses += part.Kind == "tradeoff" ? 1 : 0);

            Assert.NotNull(early.Objective);
            OneMachine.Demand(early.Tradeoff!, Optimum, random);
            Assert.True(result.Tradeoff!.Exact);
            OneMachine.Demand(result.Tradeoff, Optimum, random);
            OneMachine.Demand(result, BruteForce.Optimum(instance));
        });
        Assert.InRange(pauses, 60, int.MaxValue);
    }

    [Fact]
    public void PotentialBound_FromAnyOrder_NeverPassesTheOptimum() => OneMachine.ForSeeds(300, random =>
    {
        var instance = Samples.WithBudget(random, random.Between(1, 5));
        var jobs = DeterioratingModel.Of(instance);
        var bound = new PotentialBound(jobs, jobs.ByRatio(jobs.Cap), jobs.Cap).Evaluate(null, WorkMeter.InSteps(new Budget()))!;
        Assert.InRange(
            bound.ValueAt(instance.Budget ?? jobs.Cap.Sum()),
            double.MinValue,
            BruteForce.Optimum(instance)!.Value * (1 + 1e-9) + 1e-9);
    });

    private static void AssertClose(double expected, double actual) => Assert.Equal(expected, actual, 1e-6 * expected + 1e-8);
}
