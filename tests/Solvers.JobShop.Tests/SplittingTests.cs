using Solvers.Core;

namespace Solvers.JobShop.Tests;

public sealed class SplittingTests
{
    private static readonly JobShopInstance Shop = Shops.Classic(1, 20, 20);

    [Fact]
    public void SplitBeforeTheProofHasBegun_LeavesItInOnePart_AndTheOthersEndWithoutAClaim()
    {
        var incumbent = new Incumbent(Shops.Family, Shop);

        var parts = Solve(Part.Whole, incumbent, sliceWork: 1).Open;
        var firstObjective = incumbent.Objective;
        var scouted = Solve(parts[1], incumbent, sliceWork: long.MaxValue);

        Assert.Equal([true, false, false], parts.Select(part => part.LowerBound is not null));
        Assert.Equal((0, double.PositiveInfinity, null), (scouted.Open.Count, scouted.ClosedBound, scouted.Infeasibility));
        Assert.True(incumbent.Objective < firstObjective);
    }

    [Fact]
    public void SplitOnceTheProofIsUnderWay_GivesEveryWorkerAShareOfIt()
    {
        var incumbent = new Incumbent(Shops.Family, Shop);
        IReadOnlyList<Part> parts = [Part.Whole];

        for (var slices = 0; slices < 50 && parts.Count(part => part.LowerBound is not null) == 1; slices++)
            parts = Solve(parts[0], incumbent, sliceWork: 100_000).Open;

        Assert.Equal([true, true, true], parts.Select(part => part.LowerBound is not null));
    }

    private static PartOutcome Solve(Part part, Incumbent incumbent, long sliceWork)
    {
        var budget = new Budget { SliceWork = sliceWork, Work = 1_000_000_000 };
        var context = new SolveContext(new SolveOptions(), Shops.Family.Algorithms[0], budget, incumbent) { SplitInto = 3 };
        return Shops.Family.Solve(Shop, part, context);
    }
}
