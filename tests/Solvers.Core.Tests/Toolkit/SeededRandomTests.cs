using Solvers.Core.Toolkit;

namespace Solvers.Core.Tests;

public sealed class SeededRandomTests
{
    [Fact]
    public void StateZero_GivesTheFirstValueOfSplitMix64() => Assert.Equal(0xE220A8397B1DCDAF, new SeededRandom(0UL).NextBits());

    [Fact]
    public void State_CarriesTheSequenceOn()
    {
        var random = new SeededRandom(5, 2);
        random.NextBits();
        Assert.Equal(new SeededRandom(random.State).NextBits(), random.NextBits());
    }

    [Fact]
    public void Shuffle_GivesEveryOrderAboutAsOften()
    {
        var random = new SeededRandom(1);
        var counts = Enumerable.Range(0, 6000).CountBy(_ =>
        {
            char[] letters = ['a', 'b', 'c'];
            random.Shuffle<char>(letters);
            return new string(letters);
        }).ToList();
        Assert.Equal(6, counts.Count);
        Assert.All(counts, count => Assert.InRange(count.Value, 900, 1100));
    }
}
