using Solvers.DueWindow.Model;
using Solvers.DueWindow.Running;

namespace Solvers.DueWindow.General;

/// <summary>
/// A first schedule in O(n log n). The jobs that are dearest to miss the window go inside; of the others, those that are
/// relatively cheapest when early go before it. Each side runs by Smith's rule, outwards from the window.
/// </summary>
internal sealed class Construction
{
    private readonly TickModel _model;
    private readonly Sides _sides;
    private readonly int[] _byUrgency;
    private readonly int[] _byLeaning;

    private Construction(TickModel model, Sides sides)
    {
        (_model, _sides) = (model, sides);
        var (early, tardy) = (sides.Early.Weight, sides.Tardy.Weight);
        _byUrgency = model.JobsBy(job => -Math.Min(early[job], tardy[job]) / model.Work[job]);

        // The fractional term spreads ties over both sides.
        _byLeaning = model.JobsBy(job => early[job] / (early[job] + tardy[job] + double.Epsilon) + job * 0.618 % 1 * 1e-9);
    }

    public static void Offer(Session session) => session.Offer(Best(session));

    /// <summary>The best of a few widths and shares of early work; just one, if the budget is spent.</summary>
    public static Layout Best(Session session)
    {
        var model = session.Model;
        var construction = new Construction(model, session.Sides);
        var (width, share) = (model.MinWidth, 0.5);
        var best = construction.Build(width, share);
        var least = best.Cost(model);
        for (var stride = 0.5; stride > 0.004 && session.Spend(0); stride /= 2)
        {
            var step = (long)Math.Ceiling(stride * (model.MaxWidth - model.MinWidth));
            Try(width + step, share);
            Try(width - step, share);
            Try(width, share + stride);
            Try(width, share - stride);
        }

        return best;

        void Try(long otherWidth, double otherShare)
        {
            (otherWidth, otherShare) = (Math.Clamp(otherWidth, model.MinWidth, model.MaxWidth), Math.Clamp(otherShare, 0, 1));
            if ((otherWidth, otherShare) == (width, share) || !session.Spend(1 + model.Jobs / 10.0))
                return;
            var layout = construction.Build(otherWidth, otherShare);
            if (layout.Cost(model) is var cost && cost < least)
                (best, least, width, share) = (layout, cost, otherWidth, otherShare);
        }
    }

    /// <summary>Spreads jobs over the machines, given each one's zone.</summary>
    public static Layout Arrange(TickModel model, Sides sides, Zone[] zones, long width)
    {
        var lanes = Array.ConvertAll(model.Speed, _ => new List<int>());
        var leads = Spread(model, In(Zone.Early).Reverse(), lanes, new long[lanes.Length]);
        Array.ForEach(lanes, lane => lane.Reverse());
        var starts = Array.ConvertAll(leads, lead => -Math.Min(lead, model.Start ?? lead));
        var later = In(Zone.Inside).Concat(In(Zone.Across)).Concat(In(Zone.Tardy));
        Spread(model, later, lanes, [.. starts.Zip(leads, (start, lead) => start + lead)]);
        return new Layout(width, [.. starts.Zip(lanes, (start, lane) => new Block(start, [.. lane]))]);

        IEnumerable<int> In(Zone zone) => sides.InOrder(zone).Where(job => zones[job] == zone);
    }

    /// <summary>Gives each job to the machine that would be first to finish a job of average length.</summary>
    private static long[] Spread(TickModel model, IEnumerable<int> jobs, List<int>[] lanes, long[] loads)
    {
        var average = model.Work.Average();
        var free = new PriorityQueue<int, double>(
            loads.Select((load, machine) => (machine, load + average / model.Speed[machine])));
        foreach (var job in jobs)
        {
            var machine = free.Peek();
            lanes[machine].Add(job);
            free.DequeueEnqueue(machine, (loads[machine] += model.Time(job, machine)) + average / model.Speed[machine]);
        }

        return loads;
    }

    private Layout Build(long width, double earlyShare)
    {
        var zones = new Zone[_model.Jobs];
        Array.Fill(zones, Zone.Tardy);
        var speed = _model.Speed.Sum(each => (double)each);
        var outside = _model.Work.Sum() - Take(_byUrgency, Zone.Inside, width * speed);
        Take(_byLeaning, Zone.Early, Math.Min(earlyShare * outside, _model.Start * speed ?? outside));
        return Arrange(_model, _sides, zones, width);

        double Take(int[] order, Zone zone, double room)
        {
            double taken = 0;
            foreach (var job in order)
            {
                if (zones[job] == Zone.Tardy && taken + _model.Work[job] <= room)
                    (zones[job], taken) = (zone, taken + _model.Work[job]);
            }

            return taken;
        }
    }
}
