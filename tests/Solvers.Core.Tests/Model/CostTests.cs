using Solvers.Core.Toolkit;

namespace Solvers.Core.Tests;

public sealed class CostTests
{
    private static readonly Cost Bent = Cost.Piecewise(new CostPoint(2, 1), new CostPoint(6, 9));

    [Theory]
    [InlineData(-1, 0)]
    [InlineData(0, 0)]
    [InlineData(1e-10, 0)]
    [InlineData(3, 23)]
    public void Formula_ChargesItsStepOnlyAboveRounding(double x, double expected) =>
        Assert.Equal(expected, Cost.Formula(5, 2, 2).At(x));

    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(2, 1)]
    [InlineData(4, 5)]
    [InlineData(8, 13)]
    public void Piecewise_JoinsItsPointsAndGoesOnAtTheLastSlope(double x, double expected) => Assert.Equal(expected, Bent.At(x));

    [Fact]
    public void PointsOnOneLine_AreALinearCost() =>
        Assert.Equal(Cost.Linear(1.5), Cost.Piecewise(new CostPoint(2, 3), new CostPoint(4, 6)));

    [Fact]
    public void PointsThatDoNotRise_AreKeptForValidation() =>
        Assert.Equal(2, Cost.Piecewise(new CostPoint(4, 8), new CostPoint(2, 4)).Points.Count);

    [Fact]
    public void Shapes_AreRecognised()
    {
        Assert.True(Cost.Formula(0, 0, 3).IsZero);
        Assert.True(Cost.Flat(4) is { IsFlat: true, IsLinear: false, IsConvex: false });
        Assert.True(Bent is { IsConvex: true, IsLinear: false, IsFlat: false });
        Assert.False(Cost.Formula(0, 1, 0.5).IsConvex);
        Assert.False(Cost.Piecewise(new CostPoint(1, 5), new CostPoint(2, 6)).IsConvex);
    }

    [Fact]
    public void EqualCosts_AreEqualAsKeys() =>
        Assert.Equal(2, new HashSet<Cost>
        {
            Bent,
            Cost.Piecewise(Bent.Points),
            Cost.Piecewise(new CostPoint(2, 2), new CostPoint(6, 9)),
        }.Count);

    [Fact]
    public void Reach_IsTheLargestArgumentWithinALevel()
    {
        var random = new SeededRandom(1);
        for (var round = 0; round < 20_000; round++)
        {
            var (cost, level) = (RandomCost(random), random.Between(0, 24) / 2.0);
            var reach = cost.Reach(level);
            Assert.InRange(cost.At(Math.Min(reach, 1e9)), 0, level + 1e-9);
            Assert.True(
                double.IsPositiveInfinity(reach) || cost.At(reach + 1e-3) > level, $"Round {round}: {reach} is not the largest.");
        }
    }

    private static Cost RandomCost(SeededRandom random)
    {
        if (random.Next(2) == 0)
            return Cost.Formula(random.Next(4), random.Next(4), random.Between(1, 4) / 2.0);
        CostPoint last = default;
        return Cost.Piecewise(
            Enumerable.Range(0, random.Between(1, 5))
                .Select(_ => last = new(last.X + random.Between(1, 3), last.Y + random.Next(3))));
    }
}
