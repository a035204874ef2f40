using Solvers.Core.Toolkit;

namespace Solvers.Core.Resources;

/// <summary>
/// Iterated local search: shake the order, descend, and go on from the result unless it is clearly worse than the best.
/// </summary>
internal sealed class IteratedSearch(OrderProblem problem, SeededRandom random)
{
    private const int OfferSteps = 300;

    /// <summary>The descents since the last gain.</summary>
    public long Stall { get; set; }

    /// <summary>Whether so many descents have failed that more are pointless. Only small instances ever get there.</summary>
    public bool HasGivenUp => Stall > Math.Pow(problem.Jobs.Count, 4);

    /// <summary>Offers each better order as it is found, and returns the best.</summary>
    public int[] Run(int[] start, Meter meter)
    {
        int[] best = [.. start];
        if (meter.IsSpent)
            return best;
        var (current, bestScore) = (best, problem.Descend(best, random, meter));
        problem.Offer(best);
        for (; !meter.IsSpent && !HasGivenUp && !problem.Incumbent.IsProved; Stall++)
        {
            var order = Shake(current);
            var score = problem.Descend(order, random, meter);
            if (score <= bestScore * (1 + random.NextDouble() * 0.2 / order.Length / order.Length))
                current = order;
            if (score < bestScore * (1 - 1e-12))
            {
                (best, bestScore, Stall) = (order, score, 0);
                problem.Offer(best);
                meter.Tick((long)OfferSteps * order.Length);
            }
        }

        return best;
    }

    private int[] Shake(int[] current)
    {
        int[] order = [.. current];
        var reach = random.Next(2) == 0 ? order.Length : 12;
        var centre = random.Next(order.Length);
        var (low, high) = (Math.Max(0, centre - reach), Math.Min(order.Length - 1, centre + reach));
        for (var moves = random.Between(2, 5); moves > 0; moves--)
        {
            var (from, to) = (random.Between(low, high), random.Between(low, high));
            if (random.Next(2) == 0)
                Orders.Move(order, from, to);
            else
                (order[from], order[to]) = (order[to], order[from]);
        }

        return problem.Jobs.Precedences is not { } precedences ? order
            : random.Next(2) == 0 ? precedences.Delay(order) : precedences.Advance(order);
    }
}
