namespace Solvers.Core.Tests;

public sealed class ToleranceTests
{
    [Theory]
    [InlineData(99.99995, 100, true)]
    [InlineData(99.9998, 100, false)]
    [InlineData(-100.00005, -100, true)]
    [InlineData(-1e-10, 0, true)]
    [InlineData(0, 1e-7, false)]
    [InlineData(double.NaN, 1, false)]
    [InlineData(double.PositiveInfinity, double.PositiveInfinity, false)]
    public void Proof_NeedsTheBoundWithinAMillionth(double bound, double objective, bool expected) =>
        Assert.Equal(expected, Tolerance.Proves(bound, objective));

    [Theory]
    [InlineData(0)]
    [InlineData(1e-12)]
    [InlineData(-7)]
    [InlineData(1e300)]
    public void Cutoff_LiesUnderTheObjectiveAndStillProvesIt(double objective)
    {
        Assert.True(Tolerance.Cutoff(objective) < objective);
        Assert.True(Tolerance.Proves(Tolerance.Cutoff(objective), objective));
    }

    [Fact]
    public void AtMost_AdmitsSixDecimalsButNoWholeUnitLateInASchedule()
    {
        Assert.True(Tolerance.Close(0.333333, 1.0 / 3));
        Assert.False(Tolerance.AtMost(1e9 + 1, 1e9));
        Assert.False(Tolerance.AtMost(double.NaN, 1));
    }

    [Theory]
    [InlineData(100, 90, 0.1)]
    [InlineData(-90, -100, 0.1)]
    [InlineData(0, 0, 0)]
    public void Gap_IsAShareOfTheLargerSize(double objective, double bound, double expected) =>
        Assert.Equal(expected, Tolerance.Gap(objective, bound), 12);
}
