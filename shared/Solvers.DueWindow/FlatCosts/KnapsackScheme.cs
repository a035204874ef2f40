using Solvers.DueWindow.Running;

namespace Solvers.DueWindow.FlatCosts;

/// <summary>
/// P4.2 within a factor 1 + ε, in O(n² log n + n²/ε): the table by value on penalties rounded down to εY/n, where doubling
/// has found Y ≤ optimum ≤ 3Y. The thesis starts from a lower bound that can be 0.
/// </summary>
internal sealed class KnapsackScheme(Session session) : OnTimeKnapsack(session)
{
    public override Demand Demand => DemandByValue((3 / Session.Epsilon + 2 + Math.Log2(Model.Jobs)) * Model.Jobs);

    public override double? Run(long task)
    {
        var (level, onTime) = Bottleneck();
        if (level == 0)
            return Conclude(Arrange(onTime));
        for (; ; level *= 2)
        {
            if (ByValue(level / Model.Jobs, 2L * Model.Jobs, Math.Floor) is not var (set, rough))
                return null;
            var exact = Delay(set.Sum(job => Model.Ticks[job])) + Order.Except(set).Sum(job => Penalty[job]);
            if (double.IsFinite(rough) && exact <= 3 * level)
                break;
        }

        // Penalties were rounded down, so the table's own value is a bound, and no weaker than the guarantee.
        var unit = Session.Epsilon * level / Model.Jobs;
        if (ByValue(unit, (long)(3 * Model.Jobs / Session.Epsilon) + 1, Math.Floor) is not var (best, cost))
            return null;
        Session.Offer(Arrange(best));
        return Overhead + Math.Max(level, cost);
    }

    /// <summary>The least of the largest penalty paid plus the delay, which is between optimum / n and the optimum.</summary>
    private (double Level, List<int> OnTime) Bottleneck()
    {
        var dearest = Model.JobsBy(job => -Penalty[job]);
        var (level, count, work, longest) = (Penalty[dearest[0]], 0, 0L, 0L);
        for (var k = 0; k < dearest.Length; k++)
        {
            (work, longest) = (work + Model.Ticks[dearest[k]], Math.Max(longest, Model.Ticks[dearest[k]]));
            var cost = (k + 1 < dearest.Length ? Penalty[dearest[k + 1]] : 0) + Delay(work);
            if (work - longest <= Width && cost < level)
                (level, count) = (cost, k + 1);
        }

        return (level, [.. dearest.Take(count).OrderByDescending(job => Model.Ticks[job])]);
    }
}
