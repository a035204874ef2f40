using Solvers.Core.Toolkit;
using Solvers.JobShop.Model;

namespace Solvers.JobShop.Algorithms.Dispatching;

/// <summary>
/// Builds an order by dispatching, in O(n log n): a machine that is free takes the waiting operation with the longest tail.
/// That is "most work remaining" for the makespan, and "earliest operation due date" for lateness.
/// </summary>
internal static class Dispatcher
{
    /// <summary>Enough to reorder neighbours on a machine, and too little to lose the urgent jobs' lead.</summary>
    private const double BlurInDurations = 8;

    /// <summary>
    /// Dispatches within windows. With a source of chance, jobs get their <see cref="JobSlopes"/>, and every tail is blurred by a
    /// few typical durations.
    /// </summary>
    public static int[] Order(Shop shop, Windows windows, SeededRandom? random = null)
    {
        var (ready, tails) = windows.AlongPrecedences(shop);
        if (random is not null)
        {
            JobSlopes.Lead(shop, tails, random);
            var blur = BlurInDurations * shop.Duration.Sum() / shop.Count;
            for (var i = 0; i < tails.Length; i++)
                tails[i] += (long)Math.Min(blur * random.NextDouble(), 1L << 58);
        }

        // An event is an operation that arrives, or the complement of a machine that looks for work. Machines look last.
        var events = new PriorityQueue<int, long>();
        var waiting = Array.ConvertAll(shop.Lanes, _ => new PriorityQueue<int, long>());
        var willLook = new bool[shop.Lanes.Length];
        var unplaced = Array.ConvertAll(shop.Predecessors, before => before.Length);
        var order = new List<int>(shop.Count);
        for (var i = 0; i < shop.Count; i++)
        {
            if (unplaced[i] == 0)
                events.Enqueue(i, 2 * ready[i]);
        }

        while (events.TryDequeue(out var subject, out var moment))
        {
            var now = moment / 2;
            if (subject < 0)
            {
                willLook[~subject] = waiting[~subject].TryDequeue(out var next, out _);
                if (willLook[~subject])
                    events.Enqueue(subject, 2 * Place(next, now) + 1);
            }
            else if (shop.Machine[subject] is var machine and not Shop.NoMachine)
            {
                waiting[machine].Enqueue(subject, -tails[subject]);
                if (!willLook[machine])
                    events.Enqueue(~machine, moment + 1);
                willLook[machine] = true;
            }
            else
            {
                Place(subject, now);
            }
        }

        return [.. order];

        long Place(int operation, long start)
        {
            order.Add(operation);
            var end = start + shop.Duration[operation];
            foreach (var after in shop.Successors[operation])
            {
                ready[after] = Math.Max(ready[after], end);
                if (--unplaced[after] == 0)
                    events.Enqueue(after, 2 * ready[after]);
            }

            return end;
        }
    }
}
