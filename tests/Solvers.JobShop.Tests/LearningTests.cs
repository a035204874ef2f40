using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.JobShop.Algorithms.Learning;
using Solvers.JobShop.Algorithms.Proving;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Tests;

/// <summary>
/// The learning search alone, since in a whole run the tabu search would hide a schedule that it wrongly rules out.
/// </summary>
public class LearningTests
{
    private const long Memory = 1 << 28;

    [Fact]
    public void Windows_AreRefutedExactlyWhenNoOrderFits()
    {
        var fitting = 0;
        for (var seed = 0; seed < 800; seed++)
        {
            var (shop, windows) = Shops.WithWindows(seed);
            var expected = Exhaustive.Orders(shop).Any(order => Exhaustive.Lateness(shop, windows, order) <= 0);
            var search = Search(shop, windows);
            Assert.Equal(expected ? Verdict.Fits : Verdict.Refuted, search.Run([], long.MaxValue / 2));
            Assert.True(!expected || Exhaustive.Lateness(shop, windows, search.Order()) <= 0);
            fitting += expected ? 1 : 0;
        }

        Assert.InRange(fitting, 100, 700);
    }

    [Fact]
    public void ARiseFarBackInALongChain_IsTheOneThatAScanFinds()
    {
        var random = new SeededRandom(seed: 1);
        var trail = new Trail([1, 1], pairs: 0);
        for (var round = 0; round < 40; round++)
        {
            if (trail.Depth > 0 && random.Next(3) == 0)
                trail.BackTo(random.Next(trail.Depth));
            trail.Deepen();
            for (var rises = 0; rises < 300; rises++)
            {
                var head = 2 * random.Next(2);
                trail.Raise(head, Math.Max(0, trail.Bounds[head]) + random.Between(1, 3), Cause.Decision);
            }

            var chain = Enumerable.Range(0, trail.Count).Where(index => trail[index].Bound == 0).ToList();
            for (var queries = 0; queries < 50; queries++)
            {
                var value = random.Between(1, (int)trail.Bounds[0]);
                Assert.Equal(chain.First(index => trail[index].To >= value), trail.RiseOf(new Atom(0, value)));
                var rise = random.Next(trail.Count);
                var before = chain.LastOrDefault(index => index < rise, -1);
                Assert.Equal((before, before < 0 ? Trail.Unbounded : trail[before].To), trail.Before(0, rise));
            }
        }
    }

    [Theory]
    [InlineData(JobShopObjective.Makespan, 12, 8)]
    [InlineData(JobShopObjective.MaxPenalty, 14, 10)]
    public void NothingLearnt_RulesOutAScheduleThatFits(JobShopObjective objective, int jobs, int machines)
    {
        var checkedNogoods = 0;
        for (var seed = 0; seed < 20; seed++)
        {
            // The tabu search alone runs for this much work, so the schedule owes nothing to the code under test.
            var instance = Shops.Classic(seed, jobs, machines, objective);
            var (problem, known) = (new Problem(instance), Shops.Solve(instance, work: 12_000));
            var (shop, windows, order) =
                (problem.Shop, problem.WindowsAt(known.Objective!.Value + 1e-6), Timing.OrderOf(problem, known.ToSchedule()!));
            var search = Search(shop, windows);
            Assert.NotEqual(Verdict.Refuted, search.Run([], 30_000));
            var (random, pairs) = (new SeededRandom(seed), (int)Orderings.PairsOf(shop));
            for (var cube = 0; cube < 20; cube++)
                search.Run([.. Enumerable.Range(0, 6).Select(_ => 2 * shop.Count + random.Next(2 * pairs))], 2000);
            var codec = new PartCodec(Version: 1);
            var checkpoint = NogoodCheckpoint.Read(codec.Open(codec.Write(NogoodCheckpoint.Of(search).Write)));
            foreach (var holds in Timings(shop, windows, order))
                Assert.DoesNotContain(checkpoint.Nogoods, nogood => nogood.Atoms.All(holds));
            checkedNogoods += checkpoint.Nogoods.Count(nogood => nogood.Atoms.Length > 1);
        }

        Assert.True(checkedNogoods > 500, $"Only {checkedNogoods} nogoods were learnt.");
    }

    [Theory]
    [InlineData(0, 1000, 3500)]
    [InlineData(100_000_000, 5000, 7000)]
    public void ASearchThatResumesALongProof_KeepsMoreNogoods(double workBefore, int least, int most)
    {
        var instance = Shops.Classic(1, 20, 20);
        var problem = new Problem(instance);
        var search = Search(problem.Shop, problem.WindowsAt(0.96 * Shops.Solve(instance, work: 100_000).Objective!.Value));

        search.ResumeAfter(workBefore);
        while (search.Conflicts < 6000)
            Assert.Equal(Verdict.Undecided, search.Run([], 2000));

        Assert.InRange(search.Learnt().Count(nogood => nogood.Atoms.Length > 1), least, most);
    }

    [Fact]
    public void EveryDeduction_FollowsFromItsReason_AndNoneIsLeftToMake()
    {
        var causes = new HashSet<Cause>();
        for (var seed = 0; seed < 1200; seed++)
        {
            var (shop, windows) = Shops.WithWindows(seed, mostJobs: 4, mostSteps: 2);
            var (engine, random) = (new PropagationEngine(shop), new SeededRandom(seed));
            var trail = engine.Trail;
            trail.Deepen();
            var isConsistent = Enumerable.Range(0, shop.Count).All(i =>
                trail.Raise(2 * i, windows.Heads[i], Cause.Decision)
                    && trail.Raise(2 * i + 1, windows.Tails[i], Cause.Decision)) && engine.Propagate();
            if (isConsistent)
                AssertNothingLeft(shop, engine);

            // A reason must hold in any schedule at all, not only in these windows.
            long Blur(long head) => (long)(head * 2 * random.NextDouble());
            var timings = Exhaustive.Orders(shop)
                .SelectMany(order => Timings(shop, new Windows([.. windows.Heads.Select(Blur)], windows.Tails), order)).ToList();
            for (var index = 2 * shop.Count; index < trail.Count; index++)
            {
                var (reason, deduced) = (new List<Atom>(), new Atom(trail[index].Bound, trail[index].To));

                // A conflict may ask for less than was deduced, and then gets a weaker reason.
                if (trail[index].Cause == Cause.Wait && random.Next(2) == 0)
                    deduced = deduced with { Value = deduced.Value - (deduced.Value - trail[index].From) / 2 };
                engine.Explain(index, deduced.Value, reason);
                Assert.All(reason, atom => Assert.True(trail.Holds(atom) && trail.RiseOf(atom) < index));
                Assert.DoesNotContain(timings, holds => reason.All(holds) && !holds(deduced));
                causes.Add(trail[index].Cause);
            }
        }

        Assert.Equal([Cause.Precedence, Cause.Order, Cause.NoRoom, Cause.Logged, Cause.Wait], causes.Order());
    }

    [Theory]
    [InlineData(7, 1)]
    [InlineData(16, 1)]
    [InlineData(17, 1)]
    [InlineData(40, 1)]
    [InlineData(70, 1)]
    [InlineData(20, 1_000_000_007)]
    public void OnALongMachine_TheScanMissesNoDeduction(int count, long unit)
    {
        var (machines, edges, waits) = (3000 / count, 0, 0);
        for (var seed = 0; seed < machines; seed++)
        {
            var random = new SeededRandom(seed);
            long[] durations = [.. Enumerable.Range(0, count).Select(_ => unit * random.Between(1, 20))];
            var shop = new Shop(durations, new int[count], [.. durations.Select(_ => Array.Empty<int>())]);
            var engine = new PropagationEngine(shop);
            var (trail, end) = (engine.Trail, 0L);
            trail.Deepen();
            foreach (var i in Shops.AnyOrder(shop, random))
            {
                trail.Raise(2 * i, end - unit * random.Next(40), Cause.Decision);
                trail.Raise(2 * i + 1, -(end += durations[i]) - unit * random.Next(40), Cause.Decision);
            }

            while (!engine.IsQuiet)
                Assert.True(engine.Propagate());
            AssertNothingLeft(shop, engine);

            // Scaled times find every overload, but may miss a deduction that only just holds.
            if (unit == 1)
                AssertNoEdgeOrWaitLeft(shop, engine);
            var causes = Enumerable.Range(0, trail.Count).Select(index => trail[index].Cause).ToList();
            edges += causes.Count(cause => cause == Cause.Logged);
            waits += causes.Count(cause => cause == Cause.Wait);
        }

        Assert.True(edges > 30 && waits > 30, $"Only {edges} edges and {waits} waits were found.");
    }

    [Fact]
    public void ALiteralThatClashesWithAnEarlierDepth_IsNoNogoodOfItsOwn()
    {
        var shop = new Shop([1, 1, 1], [0, 0, 0], [[], [], []]);
        var engine = new PropagationEngine(shop);
        var (trail, early, late) = (engine.Trail, engine.Orderings.Literal(0, 1), engine.Orderings.Literal(0, 2));
        foreach (var literal in (int[])[early, late])
        {
            trail.Deepen();
            trail.Raise(literal, 1, Cause.Decision);
        }

        engine.Reasons.Begin();
        engine.Reasons.Atoms.Add(new Atom(late, 1));
        Assert.False(engine.Reasons.Conclude(early ^ 1, 1));
        var analysis = new ConflictAnalysis(engine, new VsidsBranching(shop, engine, LearningParameters.ForClassicShops));

        Assert.True(analysis.Analyse());
        Assert.Equal([new Atom(late, 1), new Atom(early, 1)], analysis.Atoms.ToArray());
    }

    [Fact]
    public void ACycleOfTinyOperationsInHugeWindows_IsRefutedAtOnce()
    {
        var shop = new Shop([1, 1, 1], [0, 0, 0], [[], [], []]);
        var orderings = new PropagationEngine(shop).Orderings;
        var search = Search(shop, new Windows([0, 0, 0], [-1L << 50, -1L << 50, -1L << 50]));
        Assert.Equal(
            Verdict.Refuted, search.Run([orderings.Literal(0, 1), orderings.Literal(2, 2), orderings.Literal(4, 0)], 1000));
        Assert.Equal(Verdict.Fits, search.Run([], 1000));
    }

    [Fact]
    public void AMachineOfMoreThan64Operations_IsOrdered()
    {
        var problem = new Problem(Shops.Classic(1, 70, 2));
        var windows = problem.WindowsAt(0.7 * problem.Ceiling);
        var search = Search(problem.Shop, windows);
        Assert.Equal(Verdict.Fits, search.Run([], 5_000_000));
        Assert.True(Exhaustive.Lateness(problem.Shop, windows, search.Order()) <= 0);
    }

    private static LazyClauseSearch Search(Shop shop, Windows windows)
    {
        var search = new LazyClauseSearch(shop, Memory);
        search.Narrow(windows);
        return search;
    }

    /// <summary>The naive twin of the pairwise propagation and of overload checking.</summary>
    private static void AssertNothingLeft(Shop shop, PropagationEngine engine)
    {
        var bounds = engine.Trail.Bounds;
        foreach (var (lane, a, b) in shop.Lanes.SelectMany(lane =>
            lane.SelectMany(a => lane.Where(b => b != a).Select(b => (lane, a, b)))))
        {
            var literal = engine.Orderings.Literal(2 * a, b);
            Assert.True(bounds[2 * a] + shop.Duration[a] + shop.Duration[b] + bounds[2 * b + 1] <= 0 || bounds[literal ^ 1] == 1);
            Assert.True(bounds[literal] == 0 || (bounds[2 * b] >= bounds[2 * a] + shop.Duration[a]
                && bounds[2 * a + 1] >= bounds[2 * b + 1] + shop.Duration[b]));
            var inside = lane.Where(i => bounds[2 * i] >= bounds[2 * a] && bounds[2 * i + 1] >= bounds[2 * b + 1])
                .Sum(i => shop.Duration[i]);
            Assert.True(inside == 0 || bounds[2 * a] + inside + bounds[2 * b + 1] <= 0);
        }
    }

    /// <summary>The naive twin of edge finding and of energy precedence, on one machine and in both directions of time.</summary>
    private static void AssertNoEdgeOrWaitLeft(Shop shop, PropagationEngine engine)
    {
        var bounds = engine.Trail.Bounds;
        foreach (var own in Enumerable.Range(0, 2 * shop.Count))
        {
            var others = Enumerable.Range(0, shop.Count).Select(i => 2 * i + (own & 1)).Where(other => other != own).ToList();
            long EndOf(IEnumerable<int> set) => set.OrderBy(bound => bounds[bound])
                .Aggregate(Trail.Unbounded, (end, bound) => Math.Max(end, bounds[bound]) + shop.Duration[bound >> 1]);

            Assert.True(bounds[own] >= EndOf(others.Where(other => bounds[engine.Orderings.Literal(other, own >> 1)] > 0)));
            foreach (var tail in others.Select(other => bounds[other ^ 1]).Where(tail => tail > bounds[own ^ 1]))
            {
                var set = others.FindAll(other => bounds[other ^ 1] >= tail);
                Assert.True(EndOf([.. set, own]) <= -tail || bounds[own] >= EndOf(set));
            }
        }
    }

    /// <summary>Which atoms hold when an order runs as early, and as late, as it can.</summary>
    private static IEnumerable<Func<Atom, bool>> Timings(Shop shop, Windows windows, int[] order)
    {
        var orderings = new PropagationEngine(shop).Orderings;
        long[] latest = [.. Exhaustive.Rests(shop, windows, order).Select((rest, i) => shop.Duration[i] - rest)];
        return new[] { Exhaustive.Ends(shop, windows, order), latest }.Select(ends => (Func<Atom, bool>)(atom =>
            atom.Bound >= 2 * shop.Count ? ends[orderings.First(atom.Bound)] < ends[orderings.First(atom.Bound ^ 1)]
            : atom.Value
                <= (atom.Bound % 2 == 0 ? ends[atom.Bound / 2] - shop.Duration[atom.Bound / 2] : -ends[atom.Bound / 2])));
    }
}
