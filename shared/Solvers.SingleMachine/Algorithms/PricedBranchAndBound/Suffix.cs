using Solvers.Core;

namespace Solvers.SingleMachine;

/// <summary>A node of the priced search: the last few jobs of an order.</summary>
/// <param name="Later">The suffix without its first job; null if it has no job.</param>
/// <param name="Job">Its first job.</param>
/// <param name="Unplaced">The set that runs before it.</param>
/// <param name="Load">Its load on that set.</param>
/// <param name="Priced">The least that its own jobs add to value + price·resource.</param>
/// <param name="Bound">The least value + price·resource of any schedule that ends with it.</param>
internal sealed record Suffix(Suffix? Later, int Job, int Unplaced, double Load, double Priced, double Bound)
{
    public static Suffix Empty(PriceTable table) =>
        new(null, -1, table.All, table.Jobs.FinalWeight, table.Jobs.Offset(), table.Value);

    /// <summary>Reads suffixes up to the end of a part, and prices them by a table that has been built.</summary>
    public static IEnumerable<Suffix> ReadAll(PartReader reader, PriceTable table)
    {
        while (!reader.IsAtEnd)
            yield return reader.ReadBytes(reader.ReadByte()).Aggregate(Empty(table), (suffix, job) => suffix.Prepend(job, table));
    }

    /// <summary>Writes the number of its jobs, and then the jobs, last first.</summary>
    public void Write(BinaryWriter writer)
    {
        var order = Order();
        writer.Write([(byte)order.Length, .. Enumerable.Reverse(order).Select(job => (byte)job)]);
    }

    public Suffix Prepend(int job, PriceTable table)
    {
        var unplaced = Unplaced ^ (1 << job);
        var load = table.Jobs.LoadBefore(job, Load);
        var priced = Priced + table.Jobs.Priced(job, Load, table.Price);
        return new Suffix(this, job, unplaced, load, priced, priced + table.Least(unplaced, load));
    }

    public int[] Order()
    {
        List<int> order = [];
        for (var node = this; node.Later is not null; node = node.Later)
            order.Add(node.Job);
        return [.. order];
    }

    /// <summary>What its own jobs add to the value, as a function of the resource that they get.</summary>
    public Filling Fill(LinearJobs jobs) => Fill(jobs, new double[jobs.Count], 0);

    /// <summary>
    /// A lower bound at every budget on the value of the schedules that end with it. The table says that a unit withheld from
    /// an unplaced job costs at least the price; and it costs at least what it would if that job ran just before the suffix.
    /// Where the second is more for all of them, the duality gap is gone.
    /// </summary>
    public Filling Relax(PriceTable table)
    {
        var jobs = table.Jobs;
        var slopes = new double[table.Jobs.Count];
        var floor = table.Least(Unplaced, Load) * (1 - 1e-14);
        for (var job = 0; job < jobs.Count; job++)
        {
            if ((Unplaced >> job & 1) != 0)
            {
                slopes[job] = Math.Max(table.Price, (jobs.Weight[job] + Load) * jobs.Compression[job]);
                floor = floor - table.Price * jobs.Cap[job];
            }
        }

        return Fill(jobs, slopes, floor + jobs.Offset());
    }

    private Filling Fill(LinearJobs jobs, double[] slopes, double floor)
    {
        for (var node = this; node.Later is { } later; node = later)
        {
            var own = jobs.Weight[node.Job] + later.Load;
            slopes[node.Job] = own * jobs.Compression[node.Job];
            floor += own * jobs.Shortest(node.Job);
        }

        return new Filling(floor, slopes, jobs.Cap);
    }
}
