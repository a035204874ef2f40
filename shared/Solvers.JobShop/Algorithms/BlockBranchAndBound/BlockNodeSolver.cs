using Solvers.Core.Toolkit;
using Solvers.JobShop.Algorithms.Coordination;
using Solvers.JobShop.Algorithms.Dispatching;
using Solvers.JobShop.Algorithms.Propagation;
using Solvers.JobShop.Algorithms.TabuAndLearning;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.BlockBranchAndBound;

/// <summary>
/// One thread's work on the nodes of the block branch and bound. Where the paper bounds a node by single machines, this
/// narrows its windows by the machine rules, which cut off every node that that bound does, and by shaving at the root.
/// </summary>
internal sealed class BlockNodeSolver(Scoreboard board)
{
    /// <summary>Shaving gets one unit of work for so many spent on the nodes.</summary>
    private const int NodeWorkPerShaving = 2;

    /// <summary>A tree that ends within this work is quicker than shaving.</summary>
    private const int WorkBeforeShaving = 10_000;

    private readonly Shop _shop = board.Problem.Shop;
    private readonly OrderGraph<long> _graph = new(board.Problem.Shop);
    private readonly SeededRandom _random = new(seed: 0);
    private readonly int[] _path = new int[board.Problem.Shop.Count];
    private Target? _shaved;
    private long _work;
    private long _shaveAt = WorkBeforeShaving;

    /// <summary>
    /// Offers a node's own order, and returns its first child, or null if it holds nothing better than the best.
    /// </summary>
    public Branch? Expand(Branch branch)
    {
        if (Restrict(branch) is not { } shop)
            return null;
        while (!board.IsSettled)
        {
            var target = board.Target;
            if (Narrow(shop, target) is not { } windows)
                return null;
            var order = Dispatcher.Order(shop, windows);
            _graph.Load(order, target.Windows);
            if (_graph.Lateness > 0)
                return Blocks() is { Length: > 0 } blocks ? new Branch(branch, blocks, 0) : null;
            board.SubmitFit(order, target);
            if (board.Budget.IsExhausted)
                return new Branch(branch, [], 0);
        }

        return null;
    }

    /// <summary>The shop with a branch's precedences, or null if they form a cycle.</summary>
    private Shop? Restrict(Branch branch)
    {
        int[][] predecessors = [.. _shop.Predecessors];
        foreach (var arcs in branch.Arcs().GroupBy(arc => arc.After, arc => arc.Before))
            predecessors[arcs.Key] = [.. predecessors[arcs.Key].Union(arcs)];
        board.Budget.Spend(1 + _shop.Count);
        return PrecedenceGraph.FindCycle(predecessors) is null ? new Shop(_shop.Duration, _shop.Machine, predecessors) : null;
    }

    private Windows? Narrow(Shop shop, Target target)
    {
        // What was shaved off at a higher level stays off.
        var windows = target.Windows.Copy();
        if (_shaved is not null)
            windows.Intersect(_shaved.Windows);
        if (_work >= _shaveAt && (_shaved is null || _shaved.Level > target.Level))
        {
            var root = new WindowTightener(_shop, board.Budget);
            if (!Shaver.Shave(_shop, windows, root, () => root.Work > _work / NodeWorkPerShaving || board.Budget.ShouldYield))
            {
                board.Refute(target.Level);
                return null;
            }

            var isComplete = root.Work <= _work / NodeWorkPerShaving;
            _shaved = new Target(isComplete ? target.Level : double.PositiveInfinity, windows.Copy());
            _shaveAt = 2 * _work;
        }

        var tightener = new WindowTightener(shop, board.Budget);
        var fits = tightener.Tighten(windows);
        _work += tightener.Work + _shop.Count;
        return fits ? windows : null;
    }

    private int[][] Blocks()
    {
        var path = _path.AsSpan(0, _graph.CriticalPath(_path, _random));
        path.Reverse();
        var blocks = new List<int[]>();
        for (var (start, end) = (0, 1); start < path.Length; start = end++)
        {
            while (end < path.Length && _shop.Machine[path[end]] == _shop.Machine[path[start]])
                end++;
            if (end - start > 1 && _shop.Machine[path[start]] != Shop.NoMachine)
                blocks.Add([.. path[start..end]]);
        }

        return [.. blocks];
    }
}
