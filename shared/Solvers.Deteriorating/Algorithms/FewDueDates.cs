using Solvers.Core;
using Solvers.Deteriorating.Model;

namespace Solvers.Deteriorating.Algorithms;

/// <summary>
/// Proportional jobs of one due date run shortest first, since swapping them into that order delays no position's end.
/// So a state is how many jobs of each date are done, and it fixes the time. O(n₁n₂) for two dates; with all dates
/// different, it is the programme over subsets. It replaces the paper's A1 and A2, which are not optimal.
/// This is the full table, which cannot pause. A long one is left to <see cref="SparseDateTable"/>.
/// </summary>
internal static class FewDueDates
{
    /// <summary>Trying one date as a state's last.</summary>
    private const int StepsPerMove = 3;

    public static AlgorithmInfo Info { get; } = new(
        "few-due-dates",
        "1 | p = a(1 + kS), few d | ΣT",
        "Proportional jobs. A programme over how many jobs of each due date are done. Optimal, O(n²) for two dates.");

    public static double States(IEnumerable<int> jobsPerDate) =>
        jobsPerDate.Aggregate(1.0, (states, count) => states * (count + 1));

    /// <summary>The work of the full table.</summary>
    public static double Steps(int[] jobsPerDate) => StepsPerMove * States(jobsPerDate) * jobsPerDate.Length;

    /// <summary>An optimal order, or null if the table is too large for the memory or the meter.</summary>
    public static int[]? Solve(TardyJobs jobs, WorkMeter meter)
    {
        // States are numbered in mixed radix. The largest date is the top digit, so the stretch to look back over is short.
        int[][] dates = [.. jobs.ByDate().OrderBy(date => date.Length)];
        var states = States(dates.Select(date => date.Length));
        var lookBack = states / (dates[^1].Length + 1);
        if (states > Array.MaxLength / 2 || states + 32 * lookBack > meter.MemoryBytes
            || 2 * states * dates.Length > meter.Remaining)
            return null;

        int[] strides = [.. dates.Select((_, date) => (int)States(dates.Take(date).Select(earlier => earlier.Length)))];
        var members = Array.ConvertAll(dates, date => Array.ConvertAll(date, job => jobs.All[job]));
        var recent = new (double End, double Tardiness)[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)lookBack + 1)];
        var lastDate = new byte[(int)states];
        var done = new int[dates.Length];
        for (int state = 1, mask = recent.Length - 1; state < lastDate.Length; state++)
        {
            for (var date = 0; ++done[date] > members[date].Length; date++)
                done[date] = 0;
            var best = (End: 0.0, Tardiness: double.PositiveInfinity);
            for (var date = 0; date < done.Length; date++)
            {
                if (done[date] == 0)
                    continue;
                var job = members[date][done[date] - 1];
                var before = recent[(state - strides[date]) & mask];
                var end = job.End(before.End);
                if (before.Tardiness + job.Tardiness(end) is var tardiness && tardiness < best.Tardiness)
                {
                    best = (end, tardiness);
                    lastDate[state] = (byte)date;
                }
            }

            recent[state & mask] = best;
            if ((state & 1023) == 0 && !meter.TrySpend(1024 * StepsPerMove * done.Length))
                return null;
        }

        var order = new int[jobs.Count];
        for (int position = order.Length - 1, state = lastDate.Length - 1; position >= 0; state -= strides[lastDate[state]])
            order[position--] = dates[lastDate[state]][--done[lastDate[state]]];
        return order;
    }
}
