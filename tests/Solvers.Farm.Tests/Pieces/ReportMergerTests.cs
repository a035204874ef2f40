using System.Text;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging.Abstractions;
using Solvers.Catalog;
using Solvers.Core.Toolkit;
using Solvers.Results;
using Solvers.Storage;

namespace Solvers.Farm.Tests;

/// <summary>The rules of merging, with reports that no honest worker would send in this order, or at all.</summary>
public sealed class ReportMergerTests : IAsyncLifetime
{
    private static readonly byte[] Json = Encoding.UTF8.GetBytes(Samples.TinyShop);
    private static readonly Instance Shop = InstanceJson.Parse(Json);
    private static readonly Schedule Optimum = Solver.Solve(Shop).ToSchedule()!;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("solvers-merge-");
    private readonly FarmStore _store;
    private readonly InstanceCache _instances;
    private readonly ReportMerger _merger;

    public ReportMergerTests()
    {
        _store = FarmStore.OnSqlite(Path.Combine(_folder.FullName, "test.db"), TimeProvider.System);
        _instances = new InstanceCache(_store, memoryBytes: 1 << 30);
        _merger = new ReportMerger(_store, _instances, NullLogger<ReportMerger>.Instance);
    }

    public async ValueTask InitializeAsync() => await _store.ReadAsync(async db =>
    {
        await db.MigrateAsync(CancellationToken.None);
        return true;
    });

    public ValueTask DisposeAsync()
    {
        _instances.Dispose();
        _store.Dispose();
        Microsoft.Data.Sqlite.SqliteConnection.ClearAllPools();
        _folder.Delete(recursive: true);
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task Run_IsOptimalOnlyOnceEveryPartIsAccountedFor_InAnyOrderAndAnyNumberOfCopies()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var (id, parts) = await StartAsync(Subtree(4), Subtree(5), Subtree(5), new Part("search", [], null));
            SliceReport[] reports =
            [
                Report(parts[0], new() { Stage = SliceStage.Running, Best = Delayed(3), LowerBound = 4 }),
                Report(parts[0], Closed(7) with { Best = Delayed(1) }),
                Report(parts[1], Closed(6) with { Best = Delayed(0) }),
                Report(parts[2], Closed(6)),
                Report(parts[3], new() { Stage = SliceStage.Running, Best = Delayed(2) }),
            ];
            var deliveries = reports.Concat(reports).ToArray();
            new SeededRandom(seed).Shuffle<SliceReport>(deliveries);

            var delivered = new HashSet<SliceReport>();
            foreach (var report in deliveries)
            {
                await _merger.MergeAsync(report, CancellationToken.None);
                delivered.Add(report);
                var isProved = delivered.IsSupersetOf(reports[1..4]);
                var run = await RunAsync(id);
                Assert.Equal((isProved, isProved), (run.Result.Status == SolveStatus.Optimal, run.HasEnded));
            }

            Assert.Equal(Optimum.Entries, (await RunAsync(id)).Result.Schedule);
            Assert.Equal(1, await _store.ReadAsync(db => db.Outbox.CountAsync(entry => entry.Address == $"run.ended.{id}")));
        }
    }

    [Fact]
    public async Task ChangesOfOneRun_ShareATransaction_WhichStoresTheBestScheduleAndEndsTheRunOnce()
    {
        var (id, parts) = await StartAsync(Subtree(4), Subtree(5));
        List<RunChange> changes = [];
        _store.RunChanged += changes.Add;

        // The first change holds the only writer until the others have piled up.
        var (held, piledUp) = (new TaskCompletionSource(), new TaskCompletionSource<bool>());
        _store.LongestHoldUp = Timeout.InfiniteTimeSpan;
        var first = _store.ChangeRunAsync(id, _ =>
        {
            held.SetResult();
            return piledUp.Task;
        }, CancellationToken.None);
        await held.Task;
        Task[] others =
        [
            Change(locked => locked.Offer(new BestSchedule(Delayed(2), null))),
            _merger.MergeAsync(Report(parts[0], Closed(6)), CancellationToken.None),
            Change(locked => locked.Offer(new BestSchedule(Delayed(0), null))),
            _merger.MergeAsync(Report(parts[1], Closed(6)), CancellationToken.None),
            _merger.MergeAsync(Report(parts[1], Closed(6)), CancellationToken.None),
        ];
        piledUp.SetResult(true);
        await Task.WhenAll([first, .. others]);

        Assert.True(Assert.Single(changes).Ended);
        var run = await RunAsync(id);
        Assert.Equal(SolveStatus.Optimal, run.Result.Status);
        Assert.Equal(Optimum.Entries, run.Result.Schedule);
        Assert.Equal(1, await _store.ReadAsync(db => db.Outbox.CountAsync(entry => entry.Address == $"run.ended.{id}")));

        Task Change(Action<LockedRun> change) => _store.ChangeRunAsync(id, locked =>
        {
            change(locked);
            return Task.FromResult(true);
        }, CancellationToken.None);
    }

    [Fact]
    public async Task Progress_ThatBringsNothingNew_DoesNotWaitForTheLock()
    {
        var (id, parts) = await StartAsync(Subtree(4), Subtree(5));
        var progress = new SliceFindings { Stage = SliceStage.Running, Best = Delayed(1) };
        Assert.True(await _merger.MergeAsync(Report(parts[0], progress), CancellationToken.None));

        var again = _store.ChangeRunAsync(
            id, _ => _merger.MergeAsync(Report(parts[1], progress), CancellationToken.None), CancellationToken.None);

        Assert.False(await again.WaitAsync(Eventually.Patience));
    }

    [Fact]
    public async Task Outcome_ThatArrivesTwice_OpensItsPartsOnce()
    {
        var (id, parts) = await StartAsync(Part.Whole);
        var split = Report(
            parts[0], new() { Stage = SliceStage.Solved, Outcome = new(double.PositiveInfinity, [Subtree(4), Subtree(5)]) });

        await _merger.MergeAsync(split, CancellationToken.None);
        await _merger.MergeAsync(split, CancellationToken.None);

        Assert.Equal(
            2, await _store.ReadAsync(db => db.Parts.CountAsync(part => part.RunId == id && part.State == PartState.Waiting)));
        Assert.Equal((SolveStatus.Unknown, 4), ((await RunAsync(id)).Result.Status, (await RunAsync(id)).Result.LowerBound));
    }

    [Fact]
    public async Task ClaimedObjective_IsNotBelieved_AndAnInvalidScheduleIsNotStored()
    {
        var (id, parts) = await StartAsync(Part.Whole);
        var overlapping =
            new Schedule([.. Optimum.Entries.Select(entry => entry with { Start = 0, End = entry.End - entry.Start })]);
        var forged = Report(parts[0], Closed(4) with { Best = new Solution(overlapping, 4) });

        await _merger.MergeAsync(
            Report(parts[0], new() { Stage = SliceStage.Running, Best = Delayed(2) with { Objective = 1 } }),
            CancellationToken.None);
        var refusal = await Assert.ThrowsAsync<SolverFaultException>(() => _merger.MergeAsync(forged, CancellationToken.None));
        await _merger.RejectAsync(forged, refusal, CancellationToken.None);

        var run = await RunAsync(id);
        Assert.Equal((RunState.Failed, SolveStatus.Feasible, 8), (run.State, run.Result.Status, run.Result.Objective));
    }

    [Fact]
    public async Task BoundAboveACheckedSchedule_FailsTheRun_AndProvesNothing()
    {
        var (id, parts) = await StartAsync(Subtree(4), Subtree(4));
        await _merger.MergeAsync(Report(parts[0], new() { Stage = SliceStage.Running, LowerBound = 7 }), CancellationToken.None);
        var better = Report(parts[1], new() { Stage = SliceStage.Running, Best = Delayed(0) });

        var refusal = await Assert.ThrowsAsync<SolverFaultException>(() => _merger.MergeAsync(better, CancellationToken.None));
        await _merger.RejectAsync(better, refusal, CancellationToken.None);

        var run = await RunAsync(id);
        Assert.Equal((RunState.Failed, SolveStatus.Unknown, null), (run.State, run.Result.Status, run.Result.LowerBound));
    }

    [Theory]
    [InlineData(true, RunState.Running)]
    [InlineData(false, RunState.Failed)]
    public async Task Refusal_FailsTheRun_UnlessTheWorkerIsOfAnOlderRelease(bool isOlder, RunState expected)
    {
        var (id, parts) = await StartAsync(Part.Whole);
        var status = new WorkerStatus([], 1, 1, [], []);
        var beat = new WorkerBeat
        {
            Id = parts[0].WorkerId!.Value,
            Name = "worker",
            Status = isOlder ? status : status with { Release = WorkerStatus.ThisRelease },
        };
        await _store.AddAsync(db => db.Workers.Add(beat), CancellationToken.None);

        await _merger.MergeAsync(Report(parts[0], new() { Stage = SliceStage.Refused, Error = "No." }), CancellationToken.None);

        Assert.Equal(expected, (await RunAsync(id)).State);
    }

    [Fact]
    public async Task Crash_CountsOnceHoweverOftenItIsReported_AndTheThirdFailsTheRun()
    {
        var (id, parts) = await StartAsync(Part.Whole);
        for (var attempt = 1; attempt <= 3; attempt++)
        {
            var crash = Report(parts[0], new() { Stage = SliceStage.Crashed, Error = "it broke." });
            await _merger.MergeAsync(crash, CancellationToken.None);
            parts = await ClaimAllAsync(id);
            await _merger.MergeAsync(crash, CancellationToken.None);

            Assert.Equal(attempt == 3 ? RunState.Failed : RunState.Running, (await RunAsync(id)).State);
        }

        Assert.EndsWith("it broke.", (await RunAsync(id)).Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task RunThatIsAddedAgain_AfterASharedTransactionFailed_KeepsItsStart()
    {
        var (run, add) = Draft(new BestSchedule(Delayed(1), null), Part.Whole);
        await Assert.ThrowsAsync<InvalidOperationException>(
            () => _store.AddAsync(add + (_ => throw new InvalidOperationException()), CancellationToken.None));

        await _store.AddAsync(add, CancellationToken.None);

        Assert.Equal(Delayed(1).Schedule.Entries, (await RunAsync(run.Id)).Result.Schedule);
    }

    private static (Run Run, Action<FarmDb> Add) Draft(BestSchedule? start, params Part[] parts)
    {
        var instance = new StoredInstance { Json = Json };
        var ledger = RunLedger.For(Solver.Plan(Shop));
        var run = new Run
        {
            InstanceId = instance.Id,
            Problem = Shop.Problem,
            Queue = Shop.Problem,
            Options = new(),
            Ledger = ledger,
        };
        return (run, Add);

        void Add(FarmDb db)
        {
            db.Instances.Add(instance);
            LockedRun.Create(db, run, parts, start);
        }
    }

    private static Part Subtree(double bound) => new("subtree", [1], bound);

    private static SliceFindings Closed(double bound) => new() { Stage = SliceStage.Solved, Outcome = PartOutcome.Closed(bound) };

    private static Solution Delayed(double by) =>
        new(
            new Schedule([.. Optimum.Entries.Select(entry => entry with { Start = entry.Start + by, End = entry.End + by })]),
            Samples.TinyShopOptimum + by);

    private static SliceReport Report(StoredPart part, SliceFindings findings) =>
        new(part.RunId, part.Id, part.ClaimId!.Value, FarmJson.Pack(findings), null);

    private Task<RunView> RunAsync(Guid id) =>
        _store.ReadAsync(async db =>
            await db.ViewAsync((await db.FindRunAsync(id, CancellationToken.None))!, CancellationToken.None));

    private async Task<(Guid Id, List<StoredPart> Parts)> StartAsync(params Part[] parts)
    {
        var (run, add) = Draft(null, parts);
        await _store.AddAsync(add, CancellationToken.None);
        return (run.Id, await ClaimAllAsync(run.Id));
    }

    /// <summary>Claims the waiting parts, and returns them by bound, with a search that has none last.</summary>
    private async Task<List<StoredPart>> ClaimAllAsync(Guid id) => (await _store.ChangeRunAsync(id, locked =>
    {
        var waiting = locked.Parts.Where(part => part.State == PartState.Waiting)
            .OrderBy(part => part.LowerBound ?? double.MaxValue).ToList();
        waiting.ForEach(part => locked.Claim(part, Guid.NewGuid(), Guid.NewGuid(), "worker"));
        return Task.FromResult(waiting);
    }, CancellationToken.None))!;
}
