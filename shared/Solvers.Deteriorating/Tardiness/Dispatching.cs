using Solvers.Core.Resources;

namespace Solvers.Deteriorating.Tardiness;

/// <summary>Rules that pick the next job, in O(n log n) overall. None is optimal.</summary>
internal static class Dispatching
{
    /// <summary>Baker and Bertrand's rule: next is the job whose due date, or end if that is later, comes first.</summary>
    public static int[] ModifiedDueDate(TardyJobs jobs)
    {
        var all = jobs.All;
        var (byDue, bySlack) =
            (jobs.ByDue(), Orders.By(jobs.Count, job => (all[job].Due - all[job].Time) / (1 + all[job].Growth)));
        var typicalStart = all.Sum(job => job.Time) / 2;
        var late = new PriorityQueue<int, double>();
        var taken = new bool[jobs.Count];
        var order = new int[jobs.Count];
        var (nextDue, nextSlack, time) = (0, 0, 0.0);
        for (var position = 0; position < order.Length; position++)
        {
            for (; nextSlack < order.Length && bySlack[nextSlack] is var job && all[job].End(time) >= all[job].Due; nextSlack++)
            {
                if (!taken[job])
                    late.Enqueue(job, all[job].Time + all[job].Growth * typicalStart);
                taken[job] = true;
            }

            while (nextDue < order.Length && taken[byDue[nextDue]])
                nextDue++;
            var next = late.TryPeek(out var shortest, out _)
                && (nextDue == order.Length || all[shortest].End(time) <= all[byDue[nextDue]].Due)
                ? late.Dequeue()
                : byDue[nextDue];
            (order[position], taken[next], time) = (next, true, all[next].End(time));
        }

        return order;
    }

    /// <summary>
    /// From a guess of the last end backwards: of the jobs that would be on time, the one that gains least from an early start;
    /// if there is none, the longest. Where growth differs, this keeps the makespan low, which the due dates alone do not.
    /// </summary>
    public static int[] Backwards(TardyJobs jobs, double end)
    {
        var (all, byDue) = (jobs.All, jobs.ByDue());
        var byLength = Orders.By(jobs.Count, job => all[job].Time / (1 + all[job].Growth * jobs.Count));
        var onTime = new PriorityQueue<int, double>();
        var taken = new bool[jobs.Count];
        var order = new int[jobs.Count];
        for (int position = order.Length - 1, nextDue = position, longest = position; position >= 0; position--)
        {
            for (; nextDue >= 0 && byDue[nextDue] is var job && all[job].Due >= end; nextDue--)
            {
                if (!taken[job])
                    onTime.Enqueue(job, all[job].Growth > 0 ? all[job].Growth / all[job].Time : 0);
                taken[job] = true;
            }

            while (onTime.Count == 0 && taken[byLength[longest]])
                longest--;
            var last = order[position] = onTime.Count > 0 ? onTime.Dequeue() : byLength[longest];
            (taken[last], end) = (true, (end - all[last].Time) / (1 + all[last].Growth));
        }

        return order;
    }

    /// <summary>
    /// Algorithms A1 and A2 of Bachman, Janiak and Kozłowski, which are one rule on two proportional models: run the
    /// shortest job of the first date if it ends before the second date, and otherwise the shortest job of all.
    /// The paper calls them optimal, but three jobs suffice to refute either.
    /// </summary>
    public static int[] TwoDateGreedy(TardyJobs jobs)
    {
        var dates = jobs.ByDate();
        var (early, late) = (new Queue<int>(dates[0]), new Queue<int>(dates.ElementAtOrDefault(1) ?? []));
        var order = new int[jobs.Count];
        var time = 0.0;
        for (var position = 0; position < order.Length; position++)
        {
            var takesEarly = early.TryPeek(out var first)
                && (!late.TryPeek(out var second) || jobs.All[first].End(time) < jobs.All[second].Due
                    || jobs.CompareLengths(first, second) <= 0);
            order[position] = (takesEarly ? early : late).Dequeue();
            time = jobs.All[order[position]].End(time);
        }

        return order;
    }
}
