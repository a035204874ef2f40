using Solvers.Slicing;

namespace Solvers.Farm.Tests;

public sealed class BalancerTests
{
    private static readonly DateTime Now = new(2030, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    [Fact]
    public void IdleSlots_AreSharedOut_ProofsFirst()
    {
        var (search, proof, young) = (Running(3) with { LowerBound = null }, Running(2), Running(0.1));

        var requests = RequestsFor(slots: 8, waiting: 0, newRuns: 0, search, proof, young);

        Assert.Equal([new(proof.Id, 4, true), new(search.Id, 3, true)], requests);
    }

    [Fact]
    public void PartThatCouldNotSplit_IsPassedOver_OrAskedWithoutEndingItsSlice()
    {
        var (stubborn, willing) = (Running(3) with { MaySplit = false }, Running(2));

        Assert.Equal([new(willing.Id, 3, true)], RequestsFor(slots: 4, waiting: 0, newRuns: 0, stubborn, willing));
        Assert.Equal([new(stubborn.Id, 4, false)], RequestsFor(slots: 4, waiting: 0, newRuns: 0, stubborn));
    }

    [Fact]
    public void NewRun_EndsTheOldestSlice_ButAWaitingPartOfAnOldRunDoesNot()
    {
        var (old, older) = (Running(2), Running(4));

        Assert.Equal([new(older.Id, 1, true)], RequestsFor(slots: 2, waiting: 3, newRuns: 1, old, older));
        Assert.Empty(RequestsFor(slots: 2, waiting: 3, newRuns: 0, old, older));
        Assert.Empty(RequestsFor(slots: 3, waiting: 1, newRuns: 1, old, older));
    }

    [Fact]
    public void YoungRun_TakesOnlySomeOfACrowdOfWorkers_AndLeavesTheRestToAnOldOne()
    {
        var (young, old) = (Running(2), Running(1) with { RunClockOrigin = Now.AddHours(-1) });
        var sibling = young with { Id = Guid.NewGuid() };

        Assert.Equal([new(young.Id, 18, true)], RequestsFor(slots: 512, waiting: 0, newRuns: 0, young));
        Assert.Equal(
            [new(young.Id, 9, true), new(sibling.Id, 9, true), new(old.Id, 494, true)],
            RequestsFor(slots: 512, waiting: 0, newRuns: 0, young, sibling, old));
        Assert.Empty(RequestsFor(
            slots: 512, waiting: 0, newRuns: 0, [.. Enumerable.Range(0, 18).Select(_ => young with { Id = Guid.NewGuid() })]));
    }

    [Theory]
    [InlineData(5, 32, 5)]
    [InlineData(5, 512, 80)]
    [InlineData(5, 10_000, 300)]
    [InlineData(600, 64, 600)]
    public void RunOfManyParts_GetsLongerSlices_ShortOfTheLongest(double usual, int parts, double expected) =>
        Assert.Equal(expected, new Pacing(usual, LongestSeconds: 600).SliceSeconds(parts));

    private static RunningPart Running(double seconds)
    {
        var since = Now.AddSeconds(-seconds);
        return new(Guid.NewGuid(), Guid.NewGuid(), null, "q", "kind", since, 0, true, null, null, since);
    }

    private static List<SplitRequest> RequestsFor(int slots, int waiting, int newRuns, params RunningPart[] running) =>
        [.. Balancing.RequestsFor(new FarmLoad(
            Now, [new("q", waiting, running.Length, slots)], new Dictionary<string, int> { ["q"] = newRuns }, running))];
}
