namespace Solvers.Core.Tests;

public sealed class LocalSolverTests
{
    [Fact]
    public void ClosedSearch_IsProvedWithTheBestOffer()
    {
        List<double?> seen = [];
        var result = LocalSolver.Solve(
            new Scripted((_, context) => Offer(context, 3, 5, 3, 4)), new Wait(), new(), progress => seen.Add(progress.Objective),
            TestContext.Current.CancellationToken);
        Assert.True(
            result is { Status: SolveStatus.Optimal, Objective: 3, LowerBound: 3, StopReason: StopReason.Proved, Schedule: [{ End: 3 }] });
        Assert.Equal([5, 3], seen.Distinct());
    }

    [Fact]
    public void Heuristic_FinishesWithoutAProof() =>
        Assert.True(
            Solve((_, context) =>
                Offer(context, 2, 5)) is { Status: SolveStatus.Feasible, LowerBound: 2, StopReason: StopReason.Finished });

    [Fact]
    public void InvalidSchedule_NeverBecomesAResult() =>
        Assert.Throws<SolverFaultException>(() => Solve((_, context) => Offer(context, 0, -1)));

    [Fact]
    public void OpenParts_AreTakenUpUntilTheWorkLimit()
    {
        var result = Solve(
            (_, context) =>
            {
                context.Budget.Spend(10);
                return new PartOutcome(double.PositiveInfinity, [new Part("more", [], context.Budget.WorkDone)]);
            },
            new() { WorkLimit = 30 });
        Assert.True(result is { Status: SolveStatus.Unknown, LowerBound: 30, Work: 30, StopReason: StopReason.WorkLimit });
    }

    [Fact]
    public void Cancelling_KeepsTheBestSoFar()
    {
        var family = new Scripted((_, context) =>
            Offer(context, double.PositiveInfinity, 5) with { Open = [new Part("more", [], 1)] });
        Assert.True(
            LocalSolver.Solve(family, new Wait(), new(), null, new CancellationToken(true)) is
            {
                Objective: 5,
                StopReason: StopReason.Cancelled,
            });
    }

    [Fact]
    public void UsersStart_IsNeverMadeWorse() =>
        Assert.Equal(4, Solve((_, context) => Offer(context, 0, 9), new() { StartFrom = EndingAt(4) }).Objective);

    [Fact]
    public void BadOptions_AreRefusedTogether() => Assert.Equal(
        ["startFrom", "timeLimit", "algorithm", "tradeoff"],
        Assert.Throws<InvalidInputException>(
            () => Solve(
                (_, _) => PartOutcome.Closed(0),
                new() { StartFrom = EndingAt(-1), TimeLimit = 0, Algorithm = "x", Tradeoff = true }))
            .Faults.Select(fault => fault.Place));

    [Fact]
    public void SliceEnd_AsksToYieldButIsNoHardEnd()
    {
        var budget = new Budget { Work = 100, SliceWork = 10 };
        budget.Spend(10);
        Assert.True(budget is { ShouldYield: true, IsExhausted: false, RemainingWork: 90 });
    }

    private static SolveResult Solve(Func<Part, SolveContext, PartOutcome> script, SolveOptions? options = null) =>
        LocalSolver.Solve(new Scripted(script), new Wait(), options ?? new(), null, TestContext.Current.CancellationToken);

    private static Schedule EndingAt(double end) => new([new("a", null, end, end)]);

    private static PartOutcome Offer(SolveContext context, double bound, params double[] ends)
    {
        foreach (var end in ends)
            context.Incumbent.Offer(EndingAt(end));
        return PartOutcome.Closed(bound);
    }

    /// <summary>One job, which costs its end and may not end before 0.</summary>
    private sealed record Wait : Instance
    {
        public override string Problem => "wait";
    }

    private sealed class Scripted(Func<Part, SolveContext, PartOutcome> script) : Family<Wait>
    {
        public override string Name => "wait";

        public override IReadOnlyList<AlgorithmInfo> Algorithms { get; } = [new("script", "", "")];

        protected override Wait ReadInstance(FieldReader fields) => new();

        protected override void ValidateInstance(Wait instance, FaultList faults)
        {
        }

        protected override CheckReport CheckSchedule(Wait instance, Schedule schedule) =>
            new(schedule.Entries[0].End, schedule.Entries[0].End < 0 ? ["It ends too early."] : [], []);

        protected override SolvePlan ChoosePlan(Wait instance, SolveOptions options) => new(Algorithms[0], "", Name);

        protected override PartOutcome SolvePart(Wait instance, Part part, SolveContext context) => script(part, context);
    }
}
