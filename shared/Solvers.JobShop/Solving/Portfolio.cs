using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.JobShop.Bounds;
using Solvers.JobShop.Improving;
using Solvers.JobShop.Starts;

namespace Solvers.JobShop.Solving;

/// <summary>The default algorithm: a dispatching start, the one-machine bound, and a tabu search on every thread.</summary>
internal static class Portfolio
{
    public static PartOutcome Solve(Scoreboard board, Part part, SolveContext context)
    {
        var (problem, budget) = (board.Problem, board.Budget);
        var population = new Population(board);
        var random = new SeededRandom(context.Options.Seed);
        if (part.IsWhole)
        {
            board.Submit(Dispatcher.Order(problem.Shop, problem.WindowsAt(problem.Floor)));
            LevelBisection.Raise(board, level => OneMachineBound.Lateness(problem.Shop, problem.WindowsAt(level)) > 0, () => budget.IsExhausted);
        }
        else
        {
            using var reader = PartData.Open(part.Data);
            random = new SeededRandom(reader.ReadUInt64());
            population.Read(reader);
        }

        var seeds = Enumerable.Range(0, budget.Threads).Select(_ => random.NextBits()).ToArray();
        Crew.Run(board.IsSettled ? 0 : budget.Threads, (member, failed) =>
        {
            var improver = new Improver(board, population, new SeededRandom(seeds[member]));
            while (!board.IsSettled && !budget.IsExhausted && !failed.IsCancellationRequested)
            {
                budget.Spend(improver.TakeTurn());
                board.PublishIfDue();
                if (budget.ShouldYield)
                    break;
            }

            improver.Pause();
        });
        board.Publish();
        return board.IsSettled ? PartOutcome.Closed(board.LowerBound) : new PartOutcome(double.PositiveInfinity, [.. Enumerable.Range(0, context.SplitInto).Select(index =>
            new Part("search", PartData.Write(writer =>
            {
                writer.Write(random.NextBits());
                population.Write(writer, withOrders: index == 0);
            }), board.LowerBound))]);
    }
}
