using Solvers.Core.Toolkit;
using Solvers.JobShop.Algorithms.Dispatching;
using Solvers.JobShop.Algorithms.TabuAndLearning;

namespace Solvers.JobShop.Tests;

public class ImprovingTests
{
    [Fact]
    public void AllowedMoves_KeepAValidOrder_AndThePathsOfAFreshComputation()
    {
        var moves = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            var (shop, windows) = Shops.WithWindows(seed, 6, 5);
            var (graph, random) = (new OrderGraph<long>(shop), new SeededRandom(seed));
            graph.Load(Shops.AnyOrder(shop, random), windows);
            for (var attempt = 0; attempt < 100; attempt++)
            {
                var (from, to) = (random.Next(shop.Count), random.Next(shop.Count));
                var (operation, past) = (graph.Order[from], graph.Order[to]);
                var (near, far) = from < to ? (graph.Forward, graph.Backward) : (graph.Backward, graph.Forward);
                if (from == to || shop.Machine[operation] < 0 || shop.Machine[operation] != shop.Machine[past]
                    || !graph.CanMove(operation, past, near, far))
                    continue;
                graph.Move(operation, past, near, far);
                moves++;
                Assert.True(Exhaustive.IsValid(shop, graph.Order));
                Assert.Equal(from < to, Array.IndexOf(graph.Order, operation) > Array.IndexOf(graph.Order, past));
                Assert.Equal(Exhaustive.Ends(shop, windows, graph.Order), graph.Forward.Reach[..^1]);
                Assert.Equal(Exhaustive.Rests(shop, windows, graph.Order), graph.Backward.Reach[..^1]);
                Assert.Equal(Exhaustive.Lateness(shop, windows, graph.Order), graph.Lateness);
            }
        }

        Assert.True(moves > 1000);
    }

    [Fact]
    public void TabuSearch_FindsTheLeastLatenessOfNearlyEverySmallShop()
    {
        var missed = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var (shop, windows) = Shops.WithWindows(seed);
            var search = ITabuSearch.For(shop, windows.Extent, new SeededRandom(seed));
            search.Start(Shops.AnyOrder(shop, new SeededRandom(seed)), windows);
            search.Run(500);
            Assert.Equal(Exhaustive.Lateness(shop, windows, search.BestOrder), search.BestLateness);
            missed += search.BestLateness > Exhaustive.Orders(shop).Min(order => Exhaustive.Lateness(shop, windows, order))
                ? 1
                : 0;
        }

        Assert.InRange(missed, 0, 6);
    }

    [Fact]
    public void Estimates_AreTheLongestPathsThroughTheShiftedOperations_ForEveryMoveOfTheNeighbourhood()
    {
        var weighed = 0;
        for (var seed = 0; seed < 500; seed++)
        {
            var (shop, windows) = Shops.WithWindows(seed, 8, 4);
            var (graph, random) = (new OrderGraph<long>(shop), new SeededRandom(seed));
            graph.Load(Shops.AnyOrder(shop, random), windows);
            var moves = new BlockMoves<long>(graph);
            var estimates = moves.Weigh(random).ToArray();
            var found = estimates.Index().Where(move => move.Item != BlockMoves<long>.None)
                .ToDictionary(move => moves.MoveAt(move.Index), move => move.Item);
            var path = moves.Path[..(estimates.Length / BlockMoves<long>.MovesPerStep)];
            Assert.All(found, move => Assert.Equal(PlainEstimate(graph, path, move.Key.From, move.Key.To), move.Value));
            Assert.All(InnerMoves(graph, path), move =>
                Assert.True(found.ContainsKey(move)
                    || (Math.Abs(move.From - move.To) == 1 && found.ContainsKey((move.To, move.From)))));
            weighed += found.Count;
        }

        Assert.True(weighed > 3000, $"Only {weighed} moves were weighed.");
    }

    [Fact]
    public void TabuSearch_MakesTheSameMovesInDoublesAsInLongs()
    {
        var problem = new Model.Problem(Shops.Classic(1, 12, 8, JobShopObjective.MaxLateness));
        ITabuSearch[] searches =
            [new TabuSearch<long>(problem.Shop, new(seed: 1)), new TabuSearch<double>(problem.Shop, new(seed: 1))];
        foreach (var search in searches)
        {
            search.Start(problem.Shop.TopologicalOrder, problem.WindowsAt(0));
            search.Run(3000);
        }

        Assert.Equal(searches[0].BestOrder, searches[1].BestOrder);
        Assert.Equal(searches[0].Stall, searches[1].Stall);
    }

    [Fact]
    public void InAShopOfTwoStages_JobsWithLittleEarlyWorkStartFirst_AndInARandomShopNoneLeads()
    {
        var random = Shops.Classic(1, 40, 10);
        var staged = random with
        {
            Jobs = [.. random.Jobs.Select(job =>
                job with { Operations = [.. job.Operations.OrderBy(step => step.Machine![1] > '4')] })],
        };
        long[] Leads(Model.Shop shop)
        {
            var tails = new long[shop.Count];
            JobSlopes.Lead(shop, tails, new SeededRandom(seed: 1));
            return [.. tails.Where((_, i) => shop.Predecessors[i].Length == 0)];
        }

        var (leads, none) = (Leads(new Model.Problem(staged).Shop), Leads(new Model.Problem(random).Shop));

        double? Slope(JobShopJob job) =>
            job.Operations.Skip(5).Sum(step => step.Duration) - job.Operations.Take(5).Sum(step => step.Duration);
        Assert.True(Slope(staged.Jobs[leads.IndexOf(leads.Max())]) > 100 && Slope(staged.Jobs[leads.IndexOf(0)]) < -100);
        Assert.True(10 * none.Max() < leads.Max());
    }

    [Fact]
    public void TabuSearch_AllocatesNothing()
    {
        var problem = new Model.Problem(Shops.Classic(1, 15, 15));
        var search = ITabuSearch.For(problem.Shop, problem.Grid.Horizon, new SeededRandom(seed: 1));
        search.Start(problem.Shop.TopologicalOrder, problem.WindowsAt(1000));
        search.Run(100);
        var before = GC.GetAllocatedBytesForCurrentThread();
        var iterations = search.Run(5000);
        Assert.Equal((5000, 0), (iterations, GC.GetAllocatedBytesForCurrentThread() - before));
    }

    [Fact]
    public void Relinking_GivesValidOrdersAtTheDistanceAsked_AndEndsAtTheGuide()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var (shop, windows) = Shops.WithWindows(seed, 6, 5);
            var random = new SeededRandom(seed);
            var (from, guide) =
                (new EliteOrder(shop, Shops.AnyOrder(shop, random)),
                    new EliteOrder(shop, Dispatcher.Order(shop, windows, random)));
            var half = from.DistanceTo(guide) / 2;
            var between = from.Towards(guide.Order, half, random);
            Assert.True(Exhaustive.IsValid(shop, guide.Order) && Exhaustive.IsValid(shop, between));
            Assert.InRange(from.DistanceTo(new EliteOrder(shop, between)), half, half + 1);
            Assert.Equal(guide.Order, from.Towards(guide.Order, long.MaxValue, random));
            Assert.True(Exhaustive.IsValid(shop, from.Spliced(guide.Order, random)));
        }
    }

    /// <summary>The moves to and from the ends of the blocks that are neither the first nor the last.</summary>
    private static IEnumerable<(int From, int To)> InnerMoves(OrderGraph<long> graph, int[] path)
    {
        var backs = Enumerable.Range(1, path.Length - 1).Where(at => graph.Backward.Machine[path[at]] != path[at - 1]).ToList();
        return from block in backs.Zip(backs.Skip(1))
               from end in new[] { block.First, block.Second - 1 }
               from at in Enumerable.Range(block.First, block.Second - block.First)
               where at != end
               from move in new[] { (end, at), (at, end) }
               select move;
    }

    private static long PlainEstimate(OrderGraph<long> graph, int[] path, int from, int to)
    {
        var shifted = path[Math.Min(from, to)..(Math.Max(from, to) + 1)].Reverse().ToList();
        var (end, beyond) =
            (graph.Forward.Reach[graph.Forward.Machine[shifted[0]]], graph.Backward.Reach[graph.Backward.Machine[shifted[^1]]]);
        shifted.Remove(path[from]);
        shifted.Insert(to < from ? shifted.Count : 0, path[from]);
        var longest = long.MinValue;
        foreach (var operation in shifted)
        {
            end = Math.Max(end, graph.Forward.Ready(operation)) + graph.Forward.Durations[operation];
            longest = Math.Max(longest, end + graph.Backward.Ready(operation));
        }

        return Math.Max(longest, end + beyond);
    }
}
