namespace Solvers.DueWindow.Model;

/// <summary>Chooses the window and the machines' starts for given sequences, by nested one-dimensional searches.</summary>
internal static class Timing
{
    /// <summary>
    /// Whether <see cref="Best"/> is optimal. Convex costs of differences between times stay convex, on whole ticks too,
    /// when some of the times are minimised away.
    /// </summary>
    public static bool IsExact(TickModel model) => model.Costs.All(cost => cost.IsConvex);

    /// <summary>The layout, and the units of work that it took.</summary>
    public static (Layout Layout, double Work) Best(TickModel model, int[][] sequences)
    {
        double work = 0;
        var width = Convex.Minimise(model.MinWidth, model.MaxWidth, each => At(each).Cost(model)).At;
        return (At(width), work);

        Layout At(long each)
        {
            long[] leads = [.. sequences.Select((_, machine) => Convex.Minimise(0, model.MaxLead, lead => Cost(machine, lead, each)).At)];
            var latest = !model.StartIsPriced ? model.MaxLead : Convex.Minimise(0, leads.Max(), start =>
                model.WindowCost(start, each) + leads.Select((lead, machine) => Cost(machine, Math.Min(lead, start), each)).Sum()).At;
            return new Layout(each, [.. sequences.Zip(leads, (jobs, lead) => new Block(-Math.Min(lead, latest), jobs))]);
        }

        double Cost(int machine, long lead, long each)
        {
            var (cost, end) = (0.0, -lead);
            foreach (var job in sequences[machine])
                cost += model.JobCost(job, end += model.Time(job, machine), each);
            work += 0.01 + 0.004 * sequences[machine].Length;
            return cost;
        }
    }
}
