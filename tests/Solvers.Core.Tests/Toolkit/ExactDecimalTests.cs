using System.Globalization;
using System.Numerics;
using Solvers.Core.Toolkit;

namespace Solvers.Core.Tests;

public sealed class ExactDecimalTests
{
    [Theory]
    [InlineData(0.1, 1, -1)]
    [InlineData(0, 0, 0)]
    [InlineData(-1200, -12, 2)]
    [InlineData(1e15, 1, 15)]
    [InlineData(0.00001234, 1234, -8)]
    [InlineData(0.30000000000000004, 30000000000000004, -17)]
    [InlineData(double.MaxValue, 17976931348623157, 292)]
    [InlineData(double.Epsilon, 5, -324)]
    public void Of_RecoversWhatWasWritten(double value, long digits, int exponent) =>
        Assert.Equal(new ExactDecimal(digits, exponent), ExactDecimal.Of(value));

    [Fact]
    public void Of_ReadsBackAsTheSameDouble()
    {
        var random = new SeededRandom(1);
        foreach (var value in Enumerable.Range(0, 20_000)
            .Select(_ => BitConverter.UInt64BitsToDouble(random.NextBits())).Where(double.IsFinite))
        {
            var (digits, exponent) = ExactDecimal.Of(value);
            Assert.Equal(value, double.Parse($"{digits}e{exponent}", CultureInfo.InvariantCulture));
        }
    }

    [Fact]
    public void Fraction_IsInLowestTerms() =>
        Assert.Equal((new BigInteger(-5), new BigInteger(4)), ExactDecimal.Of(-1.25).ToFraction());

    [Theory]
    [InlineData(0.1, 3, 0.3, 1, 0)]
    [InlineData(0.1, 3, 0.30000000000000004, 1, -1)]
    [InlineData(1e200, 1e200, 1e300, 1e99, 1)]
    [InlineData(1e-200, 1e-200, 0, 5, 1)]
    [InlineData(5e-324, 1e300, 5e-24, 1, 0)]
    public void Products_AreComparedAsDecimals(double a, double b, double c, double d, int sign) =>
        Assert.Equal(sign, ExactDecimal.CompareProducts(a, b, c, d));

    [Fact]
    public void Products_AgreeWithDecimalArithmetic()
    {
        var random = new SeededRandom(2);
        for (var round = 0; round < 50_000; round++)
        {
            var (a, b, c, d) = (Next(), Next(), Next(), Next());
            Assert.Equal(Math.Sign(a * b - c * d), ExactDecimal.CompareProducts((double)a, (double)b, (double)c, (double)d));
        }

        decimal Next() => random.Between(-3, 12) / (random.Next(2) == 0 ? 10m : 100m);
    }
}
