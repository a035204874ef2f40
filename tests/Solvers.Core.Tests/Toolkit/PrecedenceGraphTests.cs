using Solvers.Core.Toolkit;

namespace Solvers.Core.Tests;

public sealed class PrecedenceGraphTests
{
    [Fact]
    public void EveryGraph_HasATrueOrderOrATrueCycle()
    {
        var random = new SeededRandom(1);
        for (var round = 0; round < 10_000; round++)
        {
            var size = random.Between(1, 7);
            var before = Enumerable.Range(0, size)
                .Select(_ => Enumerable.Range(0, size).Where(_ => random.Next(6) == 0).ToArray()).ToArray();
            if (PrecedenceGraph.FindCycle(before) is { } cycle)
            {
                Assert.All(cycle, (item, i) => Assert.Contains(cycle[(i + 1) % cycle.Length], before[item]));
                continue;
            }

            var order = PrecedenceGraph.TopologicalOrder(before);
            Assert.Equal(Enumerable.Range(0, size), order.Order());
            Assert.All(order, (item, i) => Assert.Empty(before[item].Except(order[..i])));
        }
    }

    [Fact]
    public void LongCycle_NeedsNoCallStackAndIsNamedInShort()
    {
        const int Size = 200_000;
        var cycle = PrecedenceGraph.FindCycle([.. Enumerable.Range(0, Size).Select(item => new[] { (item + 1) % Size })])!;
        Assert.Contains($"\"19\" after {Size - 20} more after \"0\"", PrecedenceGraph.DescribeCycle(cycle, item => $"{item}"));
    }
}
