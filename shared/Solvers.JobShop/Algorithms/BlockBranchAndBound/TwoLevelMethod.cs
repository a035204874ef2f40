using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.JobShop.Algorithms.Bounds;
using Solvers.JobShop.Algorithms.Coordination;
using Solvers.JobShop.Algorithms.Dispatching;
using Solvers.JobShop.Algorithms.TabuAndLearning;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.BlockBranchAndBound;

/// <summary>
/// The method of Smutnicki's "General job-shop problem with due dates", for J|r, deadline, prec|hmax: a depth-first branch and
/// bound over machine orders above (<see cref="Branch"/>), and their exact timing below (<see cref="Timing"/>). It starts from
/// the paper's reductions and bounds. A part is a list of branches, each standing for itself and its later siblings.
/// </summary>
internal sealed class TwoLevelMethod(Scoreboard board, List<Branch> open)
{
    /// <summary>A start's moves times the shop's operations: a few milliseconds, so that the tree does the real work.</summary>
    private const int StartWork = 2_000_000;

    /// <summary>The work for the nested subsets, whose later sets seldom raise the bound.</summary>
    private const int SubsetWork = 200_000;

    private static readonly PartCodec Codec = new(Version: 1);

    private readonly Lock _gate = new();
    private int _busy;

    public static PartOutcome Solve(Scoreboard board, Part part, SolveContext context)
    {
        if (part.IsWhole)
            Prepare(board, new SeededRandom(context.Options.Seed));
        using var reader = part.IsWhole ? null : Codec.Open(part.Data);
        List<Branch> open = reader is null ? [Branch.Root] : [.. Branch.Read(reader)];
        var method = new TwoLevelMethod(board, open);
        if (!board.IsSettled && !board.Budget.IsExhausted)
            Crew.Run(board.Budget.Threads, (_, failed) => method.Work(failed));
        if (board.IsSettled)
            return PartOutcome.Closed(board.LowerBound);

        var shares = Math.Min(context.SplitInto, open.Count);
        var parts = open.Index().GroupBy(pair => pair.Index % shares, pair => pair.Item)
            .Select(share => new Part("branches", Codec.Write(writer => Branch.Write(writer, [.. share])), board.LowerBound));
        return new PartOutcome(board.BoundAbove(board.Level), [.. parts]);
    }

    private static void Prepare(Scoreboard board, SeededRandom random)
    {
        var problem = board.Problem;
        if (!problem.IsPenalty)
        {
            Start(board, () => problem.WindowsAt(problem.Floor), random);
            OneMachineBound.Raise(board, problem.WindowsAt);
            return;
        }

        var reductions = new Reductions(problem);
        Start(board, () => reductions.LatenessWindows(_ => true), random);
        Start(board, () => reductions.CostWindows(board.Level), random);
        OneMachineBound.Raise(board, reductions.CostWindows);

        // A set costs about four units of work for each operation, which rules the bound out in a huge shop.
        var work = 4 * problem.Shop.Count;
        if (board.Budget.IsExhausted || work > SubsetWork / 4)
            return;
        foreach (var level in new NestedSubsetBound(problem).RefutedLevels().Take(SubsetWork / work))
        {
            board.Refute(level);
            board.Budget.Spend(work);
            if (board.Budget.IsExhausted)
                return;
        }
    }

    /// <summary>
    /// Section 3.5: any heuristic for maximum lateness gives an order to time. Here it is dispatching and a short tabu
    /// search.
    /// </summary>
    private static void Start(Scoreboard board, Func<Windows> relaxation, SeededRandom random)
    {
        if (board.Budget.IsExhausted)
            return;
        var shop = board.Problem.Shop;
        var windows = relaxation();
        var search = ITabuSearch.For(shop, board.Problem.Grid.Horizon, random);
        search.Start(Dispatcher.Order(shop, windows), windows);
        search.Run(Math.Min(StartWork / shop.Count, shop.Count * shop.Count));
        board.Submit(search.BestOrder);
    }

    private void Work(CancellationToken failed)
    {
        var solver = new BlockNodeSolver(board);
        do
        {
            Branch? branch = null;
            lock (_gate)
            {
                if (open.Count > 0)
                {
                    branch = open[^1];
                    open.RemoveAt(open.Count - 1);
                    Push(branch.NextSibling);
                    _busy++;
                }
                else if (_busy == 0)
                {
                    return;
                }
            }

            if (branch is null)
            {
                Thread.Sleep(1);
                continue;
            }

            var child = solver.Expand(branch);
            lock (_gate)
            {
                Push(child);
                _busy--;
            }

            board.PublishIfDue();
        }
        while (!board.Budget.ShouldYield && !board.IsSettled && !failed.IsCancellationRequested);
    }

    private void Push(Branch? branch)
    {
        if (branch is not null)
            open.Add(branch);
    }
}
