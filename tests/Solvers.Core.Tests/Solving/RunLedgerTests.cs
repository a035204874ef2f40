namespace Solvers.Core.Tests;

public sealed class RunLedgerTests
{
    private static readonly RunLedger Fresh =
        RunLedger.For(new SolvePlan(new AlgorithmInfo("search", "1||f", ""), "Why.", "queue"));

    [Fact]
    public void BeforeAnyOutcome_NothingIsClaimed()
    {
        Assert.Equal(SolveStatus.Unknown, Fresh.StatusOf(null));
        Assert.True(Fresh.Summarise("p", null, 10) is { Status: SolveStatus.Feasible, LowerBound: null });
    }

    [Fact]
    public void Proof_WaitsForTheLastOpenPart()
    {
        var half = Fresh.Enter(PartOutcome.Closed(10), [7]);
        Assert.Equal((7, SolveStatus.Feasible), (half.LowerBound, half.StatusOf(10)));
        Assert.Equal(SolveStatus.Optimal, half.Enter(PartOutcome.Closed(12), []).StatusOf(10));
    }

    [Fact]
    public void WeakBoundOfAClosedPart_IsNeverForgotten() =>
        Assert.Equal(6, Fresh.Enter(PartOutcome.Closed(6), [7]).Enter(PartOutcome.Closed(10), []).LowerBound);

    [Fact]
    public void PartWithoutABound_DoesNotHoldUpAProof() => Assert.True(Fresh.Enter(PartOutcome.Closed(10), [null]).IsSettled(10));

    [Fact]
    public void Infeasibility_NeedsEveryPartToBeEmpty()
    {
        var half = Fresh.Enter(PartOutcome.Infeasible("Too late.", ["a"]), [3]);
        Assert.True(half.Summarise("p", null, null) is { Status: SolveStatus.Unknown, Reason: null, Conflict: null });
        Assert.True(half.Enter(PartOutcome.Closed(double.PositiveInfinity), []).Summarise("p", null, null)
            is { Status: SolveStatus.Infeasible, Reason: "Too late.", Conflict: ["a"], LowerBound: null });
    }

    [Fact]
    public void BoundThatIsNotANumber_ProvesNothingThenOrLater()
    {
        Assert.False(Fresh.Enter(PartOutcome.Closed(double.NaN), [1]).Enter(PartOutcome.Closed(10), []).IsSettled(10));
        Assert.False(Fresh.Enter(PartOutcome.Closed(10), [double.NaN]).IsSettled(10));
    }

    [Fact]
    public void Bound_OnlyRises() => Assert.Equal(8, Fresh.Raise(8).Enter(PartOutcome.Closed(5), []).Raise(2).LowerBound);

    [Theory]
    [InlineData(10.01)]
    [InlineData(double.PositiveInfinity)]
    public void BoundAboveACheckedSchedule_IsABugAndNoProof(double bound) =>
        Assert.Throws<SolverFaultException>(() => Fresh.Raise(bound).StatusOf(10));

    [Fact]
    public void BoundAboveByRounding_IsReportedAsTheObjective() =>
        Assert.Equal(10, Fresh.Raise(10 + 1e-9).Summarise("p", null, 10).LowerBound);

    [Fact]
    public void RepeatedOutcome_ChangesNothing()
    {
        var outcome = PartOutcome.Closed(4) with { Notes = ["Fell back."] };
        var twice = Fresh.Enter(outcome, [6]).Enter(outcome, [6]);
        Assert.Equal(4, twice.LowerBound);
        Assert.Equal(["Why.", "Fell back."], twice.Notes);
    }
}
