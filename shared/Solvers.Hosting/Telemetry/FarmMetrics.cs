using System.Diagnostics.Metrics;
using Solvers.Contracts;
using Solvers.Storage;
using Tag = System.Collections.Generic.KeyValuePair<string, object?>;

namespace Solvers.Hosting;

/// <summary>What became of a bulletin on one worker.</summary>
internal enum BulletinFate
{
    /// <summary>A solver put it out.</summary>
    Sent,

    /// <summary>A solver was given it.</summary>
    Delivered,

    /// <summary>It came from another build, and no solver was given it.</summary>
    Foreign,

    /// <summary>The broker did not take it in time.</summary>
    Dropped,
}

/// <summary>Every metric of the farm. Labels hold only the names of queues and checks, and members of enumerations.</summary>
internal sealed class FarmMetrics
{
    private static readonly double[] SecondsBuckets = [0.01, 0.05, 0.25, 1, 2.5, 5, 10, 30, 60, 300, 1800, 7200, 28_800];

    private readonly Meter _meter;
    private readonly Counter<long> _submitted;
    private readonly Counter<long> _ended;
    private readonly Counter<long> _failed;
    private readonly Counter<long> _retries;
    private readonly Counter<long> _bulletins;
    private readonly Histogram<double> _wait;
    private readonly Histogram<double> _solve;
    private readonly Histogram<double> _gap;
    private long _dropped;

    public FarmMetrics(IMeterFactory meters)
    {
        _meter = meters.Create(FarmTelemetry.Name);
        _submitted = _meter.CreateCounter<long>("solvers.runs.submitted", description: "Runs accepted.");
        _ended = _meter.CreateCounter<long>("solvers.runs.ended", description: "Runs that reached a final state.");
        _failed = _meter.CreateCounter<long>("solvers.runs.failed", description: "Runs that the farm could not finish.");
        _retries = _meter.CreateCounter<long>(
            "solvers.part.retries", description: "Attempts at a part that crashed or lost their worker.");
        _bulletins = _meter.CreateCounter<long>("solvers.bulletins", description: "What the slices of a run tell each other.");
        _meter.CreateObservableCounter(
            "solvers.messages.dropped",
            () => Interlocked.Read(ref _dropped),
            description: "Messages that were given up, each with a line in the log.");
        _wait = Histogram("solvers.run.wait", "s", "The time from a run's submission to its first slice.", SecondsBuckets);
        _solve = Histogram("solvers.run.solve", "s", "The time that a run spent being solved.", SecondsBuckets);
        _gap = Histogram(
            "solvers.run.gap",
            "1",
            "The relative gap between objective and bound when a run ends.",
            [1e-6, 0.001, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1]);
    }

    public void RecordSubmitted(Run run) => _submitted.Add(1, Queue(run.Queue));

    public void RecordDropped() => Interlocked.Increment(ref _dropped);

    public void RecordBulletins(BulletinFate fate, int count = 1) => _bulletins.Add(count, new Tag("fate", FarmJson.Spell(fate)));

    /// <summary>Reports whether each health check of this process passes.</summary>
    public void ObserveHealth(Func<IReadOnlyDictionary<string, bool>> passes) => _meter.CreateObservableGauge(
        "solvers.health",
        () => passes().Select(check => new Measurement<int>(check.Value ? 1 : 0, new Tag("check", check.Key))),
        description: "1 while a health check of this process passes, and otherwise 0.");

    public void Record(RunChange change)
    {
        var run = change.Run;
        var queue = Queue(run.Queue);

        // Adding 0 makes the series exist, so that Prometheus sees its first rise as one.
        _retries.Add(change.Retries, queue);
        if (change.Started && run.StartedAt is { } start)
            _wait.Record(Math.Max(0, (start - run.CreatedAt).TotalSeconds), queue);
        if (!change.Ended)
            return;
        _ended.Add(1, queue, new("state", FarmJson.Spell(run.State)), new("status", FarmJson.Spell(run.Status)));
        _failed.Add(run.State == RunState.Failed ? 1 : 0, queue);
        _solve.Record(run.SecondsUsed, queue);
        if (run.Ledger.Summarise(run.Problem, null, run.Objective).Gap is { } gap)
            _gap.Record(gap, queue);
    }

    /// <summary>Reports a worker's own slots.</summary>
    public void ObserveSlots(IReadOnlyList<string> queues, int slots, Func<string, int> busy)
    {
        Gauge("solvers.worker.slots", "The slots of this worker.", () => queues.Select(queue => (queue, slots)));
        Gauge("solvers.worker.busy_slots", "The slots of this worker that hold a part.", () =>
            queues.Select(queue => (queue, busy(queue))));
    }

    /// <summary>Reports the whole farm's queues. Every Results replica reports the same, so aggregate with max.</summary>
    public void ObserveQueues(Func<IReadOnlyList<QueueView>> queues)
    {
        Gauge("solvers.queue.waiting_parts", "The backlog: parts that wait for a worker.", () =>
            queues().Select(q => (q.Name, q.Waiting)));
        Gauge("solvers.queue.running_parts", "Parts on a worker.", () => queues().Select(q => (q.Name, q.Running)));
        Gauge("solvers.queue.slots", "The slots of all live workers.", () => queues().Select(q => (q.Name, q.Slots)));
    }

    private static Tag Queue(string name) => new("queue", name);

    private void Gauge(string name, string description, Func<IEnumerable<(string Queue, int Value)>> read) =>
        _meter.CreateObservableGauge(
            name, () => read().Select(item => new Measurement<int>(item.Value, Queue(item.Queue))), description: description);

    private Histogram<double> Histogram(string name, string unit, string description, double[] buckets) =>
        _meter.CreateHistogram(
            name, unit, description, advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = buckets });
}
