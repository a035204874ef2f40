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
    public void YoungSliceOfAnOldRun_HasItsShareSetAside()
    {
        var ripe = Running(2);
        var young = ripe with { Id = Guid.NewGuid(), Since = Now.AddSeconds(-0.1) };

        Assert.Equal([new(ripe.Id, 4, true)], RequestsFor(slots: 8, waiting: 0, newRuns: 0, ripe, young));
    }

    [Fact]
    public void PartThatCouldNotSplit_IsPassedOver_OrInterruptedOnlyOnceItsRunIsTwiceAsOld()
    {
        var (stubborn, willing) = (Running(3) with { MaySplit = false, RunClockOrigin = Now.AddSeconds(-7) }, Running(2));
        var early = stubborn with { RunClockOrigin = Now.AddSeconds(-5) };

        Assert.Equal([new(willing.Id, 3, true)], RequestsFor(slots: 4, waiting: 0, newRuns: 0, stubborn, willing));
        Assert.Equal([new(stubborn.Id, 4, false)], RequestsFor(slots: 4, waiting: 0, newRuns: 0, stubborn));
        Assert.Equal([new(early.Id, 4, true)], RequestsFor(slots: 4, waiting: 0, newRuns: 0, early));
    }

    [Fact]
    public void NextLook_ComesEarly_ForASplitRun_AndWhenANewRunWillBeRipeForIdleSlots()
    {
        var (old, young) = (Running(2), Running(0.125));

        Assert.Equal(250, PauseAfter(slots: 4, old));
        Assert.Equal(100, PauseAfter(slots: 2, old, old with { Id = Guid.NewGuid() }));
        Assert.Equal(175, PauseAfter(slots: 4, young));
        Assert.Equal(250, PauseAfter(slots: 1, young));

        static double PauseAfter(int slots, params RunningPart[] running) =>
            Balancing.PauseAfter(Load(slots, 0, 0, running)).TotalMilliseconds;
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

        // After two seconds a run may have 64 + 2 × 32 parts.
        Assert.Equal([new(young.Id, 128, true)], RequestsFor(slots: 512, waiting: 0, newRuns: 0, young));
        Assert.Equal(
            [new(young.Id, 64, true), new(sibling.Id, 64, true), new(old.Id, 384, true)],
            RequestsFor(slots: 512, waiting: 0, newRuns: 0, young, sibling, old));
        Assert.Empty(RequestsFor(
            slots: 512, waiting: 0, newRuns: 0, [.. Enumerable.Range(0, 128).Select(_ => young with { Id = Guid.NewGuid() })]));
    }

    [Theory]
    [InlineData(5, 64, 5)]
    [InlineData(5, 512, 40)]
    [InlineData(5, 10_000, 300)]
    [InlineData(600, 128, 600)]
    public void RunOfManyParts_GetsLongerSlices_ShortOfTheLongest(double usual, int parts, double expected) =>
        Assert.Equal(expected, new Pacing(usual, LongestSeconds: 600).SliceSeconds(parts));

    private static RunningPart Running(double seconds)
    {
        var since = Now.AddSeconds(-seconds);
        return new(Guid.NewGuid(), Guid.NewGuid(), null, "q", "kind", since, 0, true, null, null, since);
    }

    private static List<SplitRequest> RequestsFor(int slots, int waiting, int newRuns, params RunningPart[] running) =>
        [.. Balancing.RequestsFor(Load(slots, waiting, newRuns, running))];

    private static FarmLoad Load(int slots, int waiting, int newRuns, RunningPart[] running) =>
        new(Now, [new("q", waiting, running.Length, slots)], new Dictionary<string, int> { ["q"] = newRuns }, running);
}
