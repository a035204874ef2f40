using Solvers.Contracts;
using Solvers.Core;
using Solvers.Slicing;

namespace Solvers.FarmSimulation;

/// <summary>
/// Runs the real solver on more workers than there are cores, with counted work as their clock. What is split when, how long a
/// slice lasts, what it hears and reports, and what is proved are all decided by the services' own code. This class stands in for
/// the database and the broker, with the costs of a <see cref="FarmModel"/>.
/// </summary>
/// <param name="family">The instance's family.</param>
/// <param name="instance">The instance.</param>
/// <param name="options">Its time limit is in simulated seconds, and its memory limit is for each worker.</param>
/// <param name="model">The workers and the costs.</param>
/// <param name="threads">How many workers really run at once. It changes no result.</param>
internal sealed class SimulatedFarm(Family family, Instance instance, SolveOptions options, FarmModel model, int threads = 1)
{
    private static readonly Guid RunId = Guid.Empty;

    private readonly SolvePlan _plan = family.Plan(instance, options);
    private readonly Timeline _time = new(threads);
    private readonly List<OpenPart> _open = [];
    private readonly Queue<OpenPart> _queue = [];
    private readonly List<(double StartedAt, double EndedAt, long Work, double CpuSeconds)> _slices = [];
    private readonly List<ProgressPoint> _progress = [];
    private RunLedger _ledger = null!;
    private Solution? _best;
    private int _freeSlots = model.Workers;
    private double _servedUntil;
    private bool _isOver;

    private double Now => _time.Now;

    private double SecondsLeft => options.AllowedSeconds() - Now;

    /// <summary>At the time limit, a run waits for the reports of the slices that are still running.</summary>
    private bool HasEnded => _isOver || (SecondsLeft <= 0 && _open.TrueForAll(open => open.Slice is null));

    private RunNews News => new(RunId, _best?.Objective, _ledger.LowerBound, Stop: false) { Parts = _open.Count };

    /// <summary>Solves until the proof or the time limit. The clock starts with the first slice, as a real run's does.</summary>
    public SimulatedRun Run()
    {
        if (options.WorkLimit is not null)
            throw new ArgumentException("A run with a work limit is not split. Give a time limit instead.");
        _ledger = RunLedger.For(_plan);
        _open.Add(new OpenPart(Part.Whole, maySplit: true));
        _freeSlots--;
        Begin(_open[0]);
        _time.At(Balancing.UsualPause.TotalSeconds / 2, Balance);
        try
        {
            while (!HasEnded)
                _time.Advance().ForEach(Collect);
        }
        finally
        {
            _time.StopAll().ForEach(Count);
        }

        var busySeconds = _slices.Sum(slice => Math.Min(slice.EndedAt, Now) - slice.StartedAt);
        return new SimulatedRun(
            Now,
            _ledger.IsSettled(_best?.Objective),
            (long)Math.Round(busySeconds * model.WorkPerSecond),
            _slices.Count,
            busySeconds / (Now * model.Workers),
            _progress,
            1e6 * _slices.Sum(slice => slice.CpuSeconds) / _slices.Sum(slice => slice.Work));
    }

    private static DateTime Moment(double seconds) => DateTime.UnixEpoch.AddSeconds(seconds);

    private void Balance()
    {
        var running = _open.Where(open => open.Slice is not null).Select(open => new RunningPart(
            open.Id, RunId, null, _plan.Queue, open.Part.Kind, Moment(open.Slice!.StartedAt), open.Part.LowerBound, open.MaySplit,
            null, null, Moment(0))).ToList();
        var queue = new QueueView(_plan.Queue, _open.Count - running.Count, running.Count, model.Workers);
        var load = new FarmLoad(Moment(Now), [queue], new Dictionary<string, int>(), running);
        foreach (var request in Balancing.RequestsFor(load))
            Broadcast(Now, slice => slice.Hear(request));
        _time.At(Now + Balancing.PauseAfter(load).TotalSeconds, Balance);
    }

    private void Broadcast(double sentAt, Action<Slice> tell, SimulatedSlice? except = null) =>
        _time.At(sentAt + model.DeliverySeconds, () =>
        {
            foreach (var slice in _time.Solving.Where(slice => slice != except))
                tell(slice.Handle);
        });

    /// <summary>A report and a claim are each half of a handover. Each travels, and then waits to be served.</summary>
    private void Serve(double sentAt, long bytes, Action served)
    {
        var travel = (model.HandoverSeconds - model.SerialSeconds + bytes * model.SecondsPerByte) / 2;
        _time.At(sentAt + travel, () =>
        {
            _servedUntil = Math.Max(_servedUntil, Now) + model.SerialSeconds / 2;
            _time.At(_servedUntil, served);
        });
    }

    private void FillSlots()
    {
        while (_freeSlots > 0 && _queue.TryDequeue(out var next))
        {
            _freeSlots--;
            Serve(Now, next.Part.Data.Length, () => Begin(next));
        }
    }

    private void Begin(OpenPart open)
    {
        if (SecondsLeft <= 0)
            return;
        var incumbent = new Incumbent(family, instance);
        if (_best is not null)
            incumbent.Offer(_best.Schedule);
        var handle = new Slice(new SolvePart(RunId, open.Id, Dispatch: 1, _plan.Queue, Rank: 0));
        handle.Hear(News);
        var slice = open.Slice = new SimulatedSlice(handle, Now, model.WorkPerSecond, _time.Lockstep);
        var limits = Pacing.Default.LimitsFor(options, open.Part, _open.Count, SecondsLeft, workUsed: 0);
        slice.Begin(options, _plan, limits, incumbent, context => family.Solve(instance, open.Part, context));
        _time.Add(slice);
        _time.At(Now + slice.Progress.Pause.TotalSeconds, () => ReportProgress(slice));
    }

    private void ReportProgress(SimulatedSlice slice)
    {
        if (slice.HasReturned)
            return;
        if (slice.Progress.News() is { } news)
            Serve(slice.Now, 0, () => Merge(news, null));
        _time.At(slice.Now + slice.Progress.Pause.TotalSeconds, () => ReportProgress(slice));
    }

    /// <summary>Sends on what a solver has put out during a step, from the time that its own clock has reached.</summary>
    private void Collect(SimulatedSlice slice)
    {
        foreach (var bulletin in slice.TakeSent())
            Broadcast(slice.Now, other => other.Deliver(bulletin), except: slice);
        if (!slice.HasReturned)
            return;
        Count(slice);
        var report = slice.LastReport();
        var open = _open.Find(part => part.Slice == slice);
        Serve(slice.Now, report.Outcome!.Open.Sum(part => (long)part.Data.Length), () => Merge(report, open));
        _time.At(slice.Now + model.DeliverySeconds, () =>
        {
            _freeSlots++;
            FillSlots();
        });
    }

    private void Count(SimulatedSlice slice) => _slices.Add((slice.StartedAt, slice.Now, slice.Work, slice.CpuSeconds));

    private void Merge(SliceFindings findings, OpenPart? ended)
    {
        var before = News;
        var partsBefore = _open.Count;
        if (findings.Best is { } found && !(found.Objective >= _best?.Objective))
            _best = found;
        _ledger = _ledger.Raise(findings.LowerBound);
        if (ended is not null)
            Replace(ended, findings);

        var hasImproved = (before.Objective, before.LowerBound) != (_best?.Objective, _ledger.LowerBound);
        if (hasImproved)
            _progress.Add(new(Now, _best?.Objective, _ledger.Summarise(family.Name, null, _best?.Objective).LowerBound));
        var news = News;
        if (hasImproved || Pacing.IsNews(partsBefore, _open.Count))
            Broadcast(Now, slice => slice.Hear(news));
    }

    private void Replace(OpenPart ended, SliceFindings findings)
    {
        var maySplit = Pacing.MaySplit(findings);
        var opened = findings.Outcome!.Open.Select(part => new OpenPart(part, maySplit)).ToList();
        _open.Remove(ended);
        _open.AddRange(opened);
        _ledger = _ledger.Enter(findings.Outcome, _open.Select(open => open.Part.LowerBound));
        opened.ForEach(_queue.Enqueue);
        FillSlots();
        _isOver = _open.Count == 0 || _ledger.IsSettled(_best?.Objective);
    }

    /// <summary>A row of the table of parts. It counts as running from its claim until its outcome is merged.</summary>
    private sealed class OpenPart(Part part, bool maySplit)
    {
        public Guid Id { get; } = Guid.NewGuid();

        public Part Part => part;

        public bool MaySplit => maySplit;

        public SimulatedSlice? Slice { get; set; }
    }
}
