using Solvers.Core;
using Solvers.Core.Toolkit;

namespace Solvers.SingleMachine;

/// <summary>A hard problem whose schedules are fixed by the order of the jobs. Several threads may search it at once.</summary>
internal abstract class OrderProblem(LinearJobs jobs, Incumbent incumbent)
{
    public LinearJobs Jobs { get; } = jobs;

    public Incumbent Incumbent { get; } = incumbent;

    /// <summary>Whether the exact method finds good orders by itself, so that a long local search before it is wasted.</summary>
    public virtual bool ProofFindsOrders => false;

    /// <summary>Why no schedule exists, once a bound has shown that.</summary>
    public PartOutcome? Refusal { get; protected set; }

    /// <summary>
    /// Offers a first order and raises a first bound whatever the meter says, then improves both while it allows.
    /// </summary>
    public abstract int[] Construct(WorkMeter meter);

    /// <summary>Improves an order in place until no move helps, and returns its score, of which less is better.</summary>
    public abstract double Descend(int[] order, SeededRandom random, WorkMeter meter);

    /// <summary>Offers the best schedule with this order, if it has one.</summary>
    public abstract void Offer(int[] order);

    /// <summary>The order of the best schedule held here, if there is one.</summary>
    public int[]? BestOrder() => Incumbent.Best is { } best && Orders.Of(best.Schedule, Jobs.IdOf) is var order
        ? Jobs.Precedences?.Delay(order) ?? order
        : null;

    /// <summary>
    /// Raises the bound, but not past a user's own schedule, which may beat the optimum within the checker's tolerance.
    /// </summary>
    public void RaiseBound(double bound) => Incumbent.RaiseBound(Math.Min(bound, Incumbent.Objective));

    /// <summary>Offers an order that is proven optimal, and closes the search.</summary>
    public PartOutcome Settle(int[] order)
    {
        Offer(order);
        return PartOutcome.Closed(Incumbent.Objective);
    }
}
