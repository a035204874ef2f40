using Solvers.DueWindow.Model;
using Solvers.DueWindow.Running;

namespace Solvers.DueWindow.Bounds;

/// <summary>
/// Raises a Lagrangian bound by Barahona and Anbil's volume algorithm: steps from the best multipliers so far, along a
/// running average of subgradients, sized by the distance to the best known cost.
/// </summary>
internal sealed class VolumeAscent(Session session, Meter meter)
{
    public const double FirstStep = 0.03;

    /// <summary>The greatest weight of a new subgradient in the average.</summary>
    private const double Blend = 0.2;

    /// <summary>The passes without a gain after which the step shrinks.</summary>
    private const int Failures = 6;

    /// <summary>The share of the gap that one stretch of passes must close for the climb to go on.</summary>
    private const double Progress = 0.05;

    private const int RootStretch = 150;
    private const int Stretch = 40;

    /// <summary>A longer job's multiplier is larger, and takes larger steps.</summary>
    private readonly double[] _scale = Array.ConvertAll(session.Model.Work, work => (double)work);

    /// <summary>First multipliers: what each job of a good layout costs, itself and by pushing others outwards.</summary>
    public static double[] Guess(TickModel model, Layout layout)
    {
        var multipliers = new double[model.Jobs];
        foreach (var (machine, block) in layout.Blocks.Index())
        {
            // What a tick of room is worth: nothing after the last job, more before each tardy job, less before each early one.
            double price = 0;
            var end = block.Start + block.Jobs.Sum(job => model.Time(job, machine));
            foreach (var job in Enumerable.Reverse(block.Jobs))
            {
                var (own, after) = (model.JobCost(job, end, layout.Width), price);
                price = Math.Max(0, price + Slope(job, end));
                multipliers[job] = own + model.Time(job, machine) * (end < 0 ? price : after);
                end -= model.Time(job, machine);
            }
        }

        return multipliers;

        double Slope(int job, long end) => end < 0 ? model.Early[job].At(-end) - model.Early[job].At(1 - end)
            : end > layout.Width ? model.Tardy[job].At(end - layout.Width + 1) - model.Tardy[job].At(end - layout.Width)
            : 0;
    }

    /// <summary>
    /// Climbs until the node is ruled out, the bound stalls, or the work is spent. Returns the bound, and whether it was
    /// still rising; the multipliers and the step are updated in place.
    /// </summary>
    public (double Bound, bool Rising) Climb(Relaxation relaxation, double[] centre, ref double step, bool root, double work)
    {
        var (trial, missing, direction) = ((double[])centre.Clone(), new double[centre.Length], new double[centre.Length]);
        var (best, earlier, begun, failures) = (double.NegativeInfinity, double.NegativeInfinity, meter.Total, 0);
        var stretch = root ? RootStretch : Stretch;
        for (var pass = 0; ; pass++)
        {
            var bound = relaxation.Evaluate(trial, missing);
            if (!meter.Add(0.2 + 0.02 * centre.Length))
                return (best, true);
            if (bound >= session.Cutoff)
                return (bound, false);

            var weight = Math.Max(1.0 / (pass + 1), Weight(missing, direction));
            var agreement = Dot(missing, direction);
            for (var job = 0; job < direction.Length; job++)
                direction[job] += weight * (missing[job] - direction[job]);
            relaxation.Average(weight);
            if (bound > best)
            {
                trial.CopyTo(centre, 0);
                (best, failures) = (bound, 0);
                step = agreement >= 0 ? Math.Min(2, step * 1.1) : step;
            }
            else if (++failures % Failures == 0)
            {
                step *= 0.66;
            }

            if (!missing.AsSpan().ContainsAnyExcept(0))
            {
                relaxation.Average(1);
                relaxation.OfferPaths();
                return (best, false);
            }

            var gap = session.Objective - best;
            if (pass % stretch == 0)
            {
                if (best - earlier < Progress * gap || best >= session.Cutoff)
                    return (best, false);
                earlier = best;
            }

            if (meter.Total - begun > work && pass >= Stretch / 4)
                return (best, true);
            var length = step * gap / Math.Max(Dot(direction, direction), 1e-9);
            for (var job = 0; job < trial.Length; job++)
                trial[job] = centre[job] + length * _scale[job] * direction[job];
        }
    }

    /// <summary>The weight of a new subgradient that makes the average shortest, within limits.</summary>
    private double Weight(double[] missing, double[] direction)
    {
        var (old, cross) = (Dot(direction, direction), Dot(missing, direction));
        var distance = old - 2 * cross + Dot(missing, missing);
        return distance > 0 ? Math.Clamp((old - cross) / distance, Blend / 10, Blend) : Blend;
    }

    private double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (var job = 0; job < a.Length; job++)
            sum += _scale[job] * a[job] * b[job];
        return sum;
    }
}
