using Microsoft.EntityFrameworkCore;
using Solvers.Catalog;
using Solvers.Contracts;
using Solvers.Core;
using Solvers.Hosting;
using Solvers.Slicing;
using Solvers.Storage;

namespace Solvers.Results;

/// <summary>The farm's load at one moment, with its live workers.</summary>
internal sealed record Census(
    DateTime TakenAt,
    IReadOnlyList<QueueView> Queues,
    IReadOnlyDictionary<string, int> NewRuns,
    IReadOnlyList<RunningPart> Running,
    IReadOnlyList<WorkerBeat> Workers) : FarmLoad(TakenAt, Queues, NewRuns, Running);

/// <summary>Counts the farm's parts and workers, for the balancer, the recovery of lost work, the metrics and the API.</summary>
internal sealed class FarmCensus
{
    /// <summary>Counts older than this are from before an outage, and are better left out than reported as current.</summary>
    private static readonly TimeSpan LongestReported = TimeSpan.FromSeconds(30);

    private readonly FarmStore _store;
    private volatile Census? _latest;

    public FarmCensus(FarmStore store, FarmMetrics metrics)
    {
        _store = store;
        metrics.ObserveQueues(() => _latest is { } last && store.Now - last.TakenAt < LongestReported ? last.Queues : []);
    }

    public Task<Census> TakeAsync(CancellationToken cancellation) => _store.ReadAsync(async db =>
    {
        var now = _store.Now;
        var (heardSince, whole) = (now - WorkerBeat.Freshness, Part.Whole.Kind);
        var workers = await db.Workers.AsNoTracking().Where(beat => beat.SeenAt > heardSince)
            .OrderBy(beat => beat.Name).ToListAsync(cancellation);

        // One statement counts both states, so that a part which changes its state meanwhile is counted once.
        var counts = await db.Parts.Where(part => part.State == PartState.Waiting || part.State == PartState.Running)
            .GroupBy(part => new { part.Queue, part.State })
            .Select(group =>
                new { group.Key.Queue, group.Key.State, Count = group.Count(), New = group.Count(part => part.Kind == whole) })
            .ToListAsync(cancellation);
        var running = counts.All(count => count.State != PartState.Running)
            ? []
            : await db.Parts.Where(part => part.State == PartState.Running)
                .Join(db.Runs, part => part.RunId, run => run.Id, (part, run) => new RunningPart(
                    part.Id, run.Id, run.Name, part.Queue, part.Kind, part.Since, part.LowerBound, part.MaySplit,
                    part.ClaimId, part.WorkerId, run.ClockOrigin ?? part.Since))
                .ToListAsync(cancellation);

        int Count(string queue, PartState state) =>
            counts.Find(count => count.Queue == queue && count.State == state)?.Count ?? 0;
        int Slots(string queue) => workers.Where(beat => beat.Status.Queues.Contains(queue)).Sum(beat => beat.Status.Slots);
        QueueView[] queues =
        [
            .. Families.Queues.Select(q => new QueueView(q, Count(q, PartState.Waiting), Count(q, PartState.Running), Slots(q))),
        ];
        return _latest = new Census(
            now,
            queues,
            counts.Where(c => c.State == PartState.Waiting).ToDictionary(c => c.Queue, c => c.New),
            running,
            workers);
    });

    public async Task<FarmView> DescribeAsync(CancellationToken cancellation)
    {
        var census = await TakeAsync(cancellation);
        var (hourAgo, minuteAgo) = (census.TakenAt.AddHours(-1), census.TakenAt.AddMinutes(-1));
        var ended = await _store.ReadAsync(db => db.Runs.Where(run => run.EndedAt > hourAgo).GroupBy(run => run.State)
            .Select(group =>
                new { State = group.Key, Count = group.Count(), Recent = group.Count(run => run.EndedAt > minuteAgo) })
            .ToListAsync(cancellation));
        var doing = census.Running.ToLookup(
            part => part.WorkerId, part => new WorkView(part.RunId, part.RunName, part.Queue, part.Kind, part.Since));
        return new FarmView(
            census.Queues,
            [.. census.Workers.Where(beat => beat.Status.Slots > 0 || doing.Contains(beat.Id)).Select(beat =>
                new WorkerView(
                    beat.Name, beat.Status.Queues, beat.Status.Slots, beat.Status.Threads, beat.StartedAt, [.. doing[beat.Id]]))],
            ended.ToDictionary(group => group.State, group => group.Count),
            ended.Sum(group => group.Recent));
    }
}
