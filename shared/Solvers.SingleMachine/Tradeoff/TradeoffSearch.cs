using Solvers.Core;

namespace Solvers.SingleMachine;

/// <summary>
/// The least value at every budget, when the best order changes with the budget: the lower envelope of the orders' convex
/// curves, which is not convex itself. Local search at a few budgets gives a first envelope. Then, one stretch at a time,
/// a <see cref="PricedSearch"/> at the stretch's own slope visits every order that could dip below it there.
/// A checkpoint is the envelope, the bounds, the stretches that are left, and the price and open suffixes of the first.
/// </summary>
internal sealed class TradeoffSearch(LinearJobs jobs, WorkMeter meter, Func<bool> shouldPause)
{
    /// <summary>A sample's steps go mostly to its bound, and then to a descent of a tenth of a second at most.</summary>
    private const double BoundShare = 0.7;
    private const double DescentShare = 0.2;
    private const double MostDescentSteps = 1e8;

    private const int MostStretches = 24;

    /// <summary>The shares of all caps to sample, ordered so that stopping early leaves them spread out.</summary>
    private static readonly double[] Samples = [0.5, 1, 0, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875, 0.0625, 0.1875, 0.03125];

    private readonly double _offset = jobs.Offset();

    // The lower bounds: straight lines that fall by a price, and the curves of the samples' relaxations.
    private readonly List<(double Least, double Price)> _lines = [(0, 0)];
    private readonly List<Polyline> _relaxations = [];

    /// <summary>The ends of the stretches that are left to prove.</summary>
    private readonly Queue<double> _ends = [];
    private List<Suffix> _open = [];
    private double _price;

    /// <summary>The budget up to which the envelope is optimal.</summary>
    private double _proved = double.NegativeInfinity;
    private Polyline _envelope =
        new(jobs.Fill(jobs.Precedences?.Delay(jobs.ByRatio(jobs.Cap)) ?? jobs.ByRatio(jobs.Cap)).Corners());

    /// <summary>Whether it stopped for the end of a slice, and can go on.</summary>
    public bool IsPaused { get; private set; }

    /// <summary>The orders of the samples, if they were taken in this slice.</summary>
    public List<int[]> SampledOrders { get; } = [];

    /// <summary>Starts, or goes on from what <see cref="Write"/> wrote.</summary>
    public TradeoffCurve Run(string measure, PartReader? checkpoint)
    {
        if (checkpoint is null)
            Begin();
        else
            Read(checkpoint);
        if (PriceTable.For(jobs, meter) is { } table)
        {
            for (var resumed = checkpoint; _ends.Count > 0 && !IsPaused && ProveStretch(table, resumed); resumed = null)
                IsPaused = _ends.Count > 0 && shouldPause();
        }

        IsPaused &= !meter.IsSpent;
        return _envelope.ToCurve(measure, _ends.Count == 0 ? null : BoundAt);
    }

    public void Write(BinaryWriter writer)
    {
        _envelope.Write(writer);
        writer.WriteMany(_relaxations, relaxation => relaxation.Write(writer));
        writer.WriteMany(_lines, line =>
        {
            writer.Write(line.Least);
            writer.Write(line.Price);
        });
        writer.WriteMany(_ends, writer.Write);
        writer.Write(_proved);
        writer.Write(_price);
        _open.ForEach(suffix => suffix.Write(writer));
    }

    /// <summary>Reads all but the suffixes, which need their table.</summary>
    private void Read(BinaryReader reader)
    {
        _envelope = Polyline.Read(reader);
        _relaxations.AddRange(reader.ReadMany(() => Polyline.Read(reader)));
        _lines.Clear();
        _lines.AddRange(reader.ReadMany(() => (reader.ReadDouble(), reader.ReadDouble())));
        Array.ForEach(reader.ReadMany(reader.ReadDouble), _ends.Enqueue);
        _proved = reader.ReadDouble();
        _price = reader.ReadDouble();
    }

    private void Begin()
    {
        Sample(meter.Share(PriceTable.Fits(jobs) ? meter.Remaining / 4 : meter.Remaining));
        var stride = 1 + _envelope.Corners.Count / MostStretches;
        for (var corner = stride; corner < _envelope.Corners.Count; corner += stride)
            _ends.Enqueue(_envelope.Corners[corner].Budget);
        _ends.Enqueue(jobs.Cap.Sum());
    }

    private double BoundAt(double budget) => budget <= _proved
        ? _envelope.At(budget)
        : _lines.Select(line => line.Least - line.Price * budget).Concat(_relaxations.Select(curve => curve.At(budget))).Max();

    private void Sample(WorkMeter share)
    {
        var order = jobs.ByRatio(jobs.Cap);
        if (jobs.HasSetLoads() && jobs.Fill(order).Floor is var floor)
            _lines.Add((floor, 0));
        for (var i = 0; i < Samples.Length && !share.IsSpent; i++)
        {
            var goal = new BudgetGoal(Samples[i] * jobs.Cap.Sum());
            var steps = share.Remaining / Math.Min(4, Samples.Length - i);
            var relaxation = new LagrangianHeuristic(jobs, goal);
            order = relaxation.Improve(order, share.Share(BoundShare * steps));
            new InsertionDescent(jobs, goal, order, share.Share(Math.Min(MostDescentSteps, DescentShare * steps))).Run();
            Add(order);
            SampledOrders.Add([.. order]);
            if (relaxation.Bound is { } bound)
                _relaxations.Add(new Polyline(bound.Corners()));
        }
    }

    private void Add(int[] order)
    {
        _envelope = _envelope.Min(new Polyline(jobs.Fill(order).Corners()));
        meter.Spend(300L * (jobs.Count + _envelope.Corners.Count));
    }

    /// <summary>Works on the first stretch that is left, and returns whether it is proved.</summary>
    private bool ProveStretch(PriceTable table, PartReader? checkpoint)
    {
        var from = Math.Max(0, _proved);
        var to = Math.Max(from, _ends.Peek());
        var isResumed = checkpoint is { IsAtEnd: false };
        if (!isResumed && to - from > 1e-9 * to)
            _price = Math.Max(0, (_envelope.At(from) - _envelope.At(to)) / (to - from));
        var begun = meter.Total;
        if (!table.Build(_price, meter))
            return false;
        if (!isResumed)
            _lines.Add((table.Value * (1 - 1e-14), _price));

        var ceiling = 0.0;
        Visit(table.BestOrder());
        var search = new PricedSearch(table, to, meter);
        _open = search.Open;
        _open.AddRange(isResumed ? Suffix.ReadAll(checkpoint!, table) : [Suffix.Empty(table)]);

        // The next slice must build the table again, so this one searches for at least as long as that took.
        var earliestPause = meter.Total + (meter.Total - begun);
        search.Run(() => ceiling, DipsBelow, Visit, () => meter.Total >= earliestPause && shouldPause());
        IsPaused = _open.Count > 0;
        if (IsPaused)
            return false;
        _proved = to;
        _ends.Dequeue();
        return true;

        void Visit(int[] order)
        {
            Add(order);
            ceiling = Bends(_envelope.Corners).Max(budget => Target(budget) + _price * budget);
        }

        bool DipsBelow(Filling bound) =>
            Bends([.. _envelope.Corners, .. bound.Corners()]).Any(budget => bound.ValueAt(budget) < Target(budget));

        // Just under the envelope, by a share of what the order decides and by the last digits of what the start does.
        double Target(double budget) => _offset * (1 - 1e-14) + (_envelope.At(budget) - _offset) * (1 - 1e-9);

        IEnumerable<double> Bends(IEnumerable<(double Budget, double Value)> corners) =>
            corners.Select(corner => corner.Budget).Where(budget => budget > from && budget < to).Append(from).Append(to);
    }
}
