using Solvers.Core.Toolkit;

namespace Solvers.Core.Resources;

/// <summary>
/// Improves a schedule and its <see cref="PotentialBound"/> together. The bound tells each job where it would like to run
/// and with how much resource; a random share of the jobs follows that advice, and the share halves when it fails.
/// </summary>
internal static class Relaxation
{
    private const int MostRounds = 40;

    /// <summary>Returns a good order that respects the precedences, and reports each stronger bound on the way.</summary>
    public static int[] Improve(LinearJobs jobs, ResourceGoal goal, int[] start, Meter meter, Action<Filling> onBound)
    {
        var free = jobs with { Precedences = null };
        var random = new SeededRandom(0);
        var (order, score, strongest) = (start, double.PositiveInfinity, double.NegativeInfinity);
        if (!jobs.HasSetLoads() && !meter.IsSpent)
            order = new[] { start, jobs.ByRatio(jobs.Cap, jobs.Growth) }.MinBy(Score)!;

        for (var (round, share) = (0, 0.5); round < MostRounds && share > 0.01 && !meter.IsSpent; round++)
        {
            var filling = free.Fill(order);
            var resource = filling.Allocate(goal.Spend(filling));
            var potential = new PotentialBound(free, order, resource);
            if (potential.Evaluate(meter) is not { } bound)
                break;
            if (InsertionDescent.Score(free, goal, bound) is var strength && strength > strongest)
            {
                strongest = strength;
                onBound(bound);
            }

            var advice = bound.Allocate(goal.Spend(bound));
            var loads = new double[jobs.Count];
            for (var (position, load) = (jobs.Count - 1, jobs.FinalWeight); position >= 0; load = jobs.LoadBefore(order[position--], load))
            {
                var job = order[position];
                var follows = random.NextDouble() < share;
                resource[job] = follows ? advice[job] : resource[job];
                loads[job] = follows ? potential.BestLoad(job, 2 * advice[job] > jobs.Cap[job]) : load;
            }

            var next = jobs.HasSetLoads() ? jobs.ByRatio(resource) : Orders.By(jobs.Count, job => -loads[job]);
            var nextScore = new InsertionDescent(free, goal, next, meter.Share(1e7)).Run();
            if (nextScore < Math.Min(score, InsertionDescent.Score(free, goal, filling)) * (1 - 1e-9))
                (order, score) = (next, nextScore);
            else
                share /= 2;
            meter.Tick(4L * Orders.SortSteps * jobs.Count);
        }

        return jobs.Precedences is { } precedences ? new[] { precedences.Delay(order), precedences.Advance(order) }.MinBy(Score)! : order;

        double Score(int[] candidate) => InsertionDescent.Score(jobs, goal, jobs.Fill(candidate));
    }
}
