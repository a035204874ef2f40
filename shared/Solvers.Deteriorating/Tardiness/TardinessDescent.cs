using Solvers.Core.Resources;

namespace Solvers.Deteriorating.Tardiness;

/// <summary>
/// Moves a job later, moves it earlier, or swaps two, while that lowers the tardiness. The tardiness after a stretch is
/// convex in the stretch's end, so its tangent rules out most moves without running the rest of the schedule.
/// </summary>
internal sealed class TardinessDescent(TardyJobs jobs, int[] order, Meter meter)
{
    private const int NearReach = 10;

    private readonly TardyJob[] _all = jobs.All;
    private readonly int _farReach = Math.Clamp(2_000_000 / order.Length, 20, 400);
    private readonly double[] _starts = new double[order.Length + 1];

    /// <summary>How fast the tardiness from each position on rises with that position's start.</summary>
    private readonly double[] _slopes = new double[order.Length + 1];

    private enum Move
    {
        Later,
        Earlier,
        Swap,
    }

    public double Run()
    {
        for (var score = double.PositiveInfinity; ;)
        {
            var now = jobs.Tardiness(order);
            if (meter.Tick(300 + 10L * order.Length) || now >= score * (1 - 1e-10))
                return now;
            score = now;
            Refresh(0, order.Length - 1);
            for (var from = order.Length - 1; from >= 0 && !meter.IsSpent; from--)
                Refresh(from, Improve(from, 1e-13 * score));
        }
    }

    /// <summary>
    /// Makes the most promising move on a stretch that begins here, if it gains. Returns the last position affected.
    /// </summary>
    private int Improve(int from, double least)
    {
        var first = _all[order[from]];
        var (best, bestTo, bestGain) = (Move.Later, from, least);
        var (before, time, passed) = (first.Tardiness(_starts[from + 1]), _starts[from], 0.0);
        var last = Math.Min(order.Length - 1, from + _farReach);
        for (var to = from + 1; to <= last; to++)
        {
            var other = _all[order[to]];
            before += other.Tardiness(_starts[to + 1]);
            passed += other.Tardiness(time = other.End(time));
            Consider(Move.Later, to, (first.End(time), passed + first.Tardiness(first.End(time))));
            if (to - from is < 2 or > NearReach)
                continue;
            var lead = (other.End(_starts[from]), other.Tardiness(other.End(_starts[from])));
            Consider(Move.Earlier, to, Append(lead, from, to));
            Consider(Move.Swap, to, Append(Append(lead, from + 1, to), from, from + 1));
        }

        meter.Tick(8 * (last - from) + 6 * NearReach * Math.Min(NearReach, last - from));
        return bestTo == from ? from : Commit(best, from, bestTo, least);

        void Consider(Move move, int to, (double End, double Tardiness) stretch)
        {
            if (before - stretch.Tardiness - _slopes[to + 1] * (stretch.End - _starts[to + 1]) is var gain && gain > bestGain)
                (best, bestTo, bestGain) = (move, to, gain);
        }
    }

    private (double End, double Tardiness) Append((double End, double Tardiness) stretch, int from, int until)
    {
        var (end, tardiness) = stretch;
        foreach (var job in order.AsSpan(from..until))
            tardiness += _all[job].Tardiness(end = _all[job].End(end));
        return (end, tardiness);
    }

    private int Commit(Move move, int from, int to, double least)
    {
        var gain = 0.0;
        for (var position = from; position <= to; position++)
            gain += _all[order[position]].Tardiness(_starts[position + 1]);
        Apply(move, from, to);
        var (time, tardiness) = Append((_starts[from], 0), from, to + 1);
        var next = to + 1;
        for (gain -= tardiness; next < order.Length && Math.Abs(time - _starts[next]) > 1e-13 * time; next++)
        {
            var job = _all[order[next]];
            gain += job.Tardiness(_starts[next + 1]) - job.Tardiness(time = job.End(time));
        }

        meter.Tick(8L * (next - from));
        if (gain > least)
            return next - 1;
        Apply(move, to, from);
        return from;
    }

    private void Apply(Move move, int from, int to)
    {
        if (move == Move.Swap)
            (order[from], order[to]) = (order[to], order[from]);
        else
            Orders.Move(order, move == Move.Later ? from : to, move == Move.Later ? to : from);
    }

    private void Refresh(int from, int to)
    {
        for (var position = from; position <= to; position++)
            _starts[position + 1] = _all[order[position]].End(_starts[position]);
        for (var position = to; position >= from; position--)
        {
            var job = _all[order[position]];
            _slopes[position] = (1 + job.Growth) * (_slopes[position + 1] + (_starts[position + 1] > job.Due ? 1 : 0));
        }
    }
}
