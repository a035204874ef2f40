using System.Text;
using Microsoft.EntityFrameworkCore;
using Solvers.Catalog;
using Solvers.Hosting;
using Solvers.Results;
using Solvers.Slicing;
using Solvers.Storage;
using Solvers.Worker;

namespace Solvers.Farm.Tests;

/// <summary>Claims that go past a run's lock, on PostgreSQL, where they can really overlap with its holder.</summary>
public sealed class SharedRunClaimsTests(SharedServers servers) : IAsyncLifetime
{
    private static readonly byte[] Json = Encoding.UTF8.GetBytes(Samples.TinyShop);
    private static readonly Instance Shop = InstanceJson.Parse(Json);

    private readonly WorkerState _worker = new();
    private readonly StoppedClock _clock = new();
    private FarmStore _store = null!;

    public async ValueTask InitializeAsync()
    {
        var database = await (await servers.GetAsync()).NewDatabaseAsync();
        _store = FarmStore.OnPostgres(new PostgresSettings(database), _clock);
        await using var db = Database.Postgres(database);
        await db.MigrateAsync(CancellationToken.None);
    }

    public ValueTask DisposeAsync()
    {
        _store?.Dispose();
        _worker.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task Claim_DoesNotWaitForTheLock_AndItsHolderDoesNotOverwriteIt()
    {
        var (id, parts) = await SplitRunAsync();
        var (claims, attempts) = (new List<Claim.Granted?>(), 0);

        // The holder sees no running part, and so would end the cancelled run at once.
        await _store.ChangeRunAsync(id, async locked =>
        {
            if (attempts++ == 0)
                claims.AddRange(await Task.WhenAll(ClaimAsync(parts[0]), ClaimAsync(parts[0])));
            locked.Run.CancelRequestedAt = locked.Now;
            await locked.AdvanceAsync();
            return true;
        }, CancellationToken.None).WaitAsync(Eventually.Patience);

        var granted = Assert.Single(claims.OfType<Claim.Granted>());
        Assert.Equal([7, 8], granted.Part.Data);
        Assert.Equal((Samples.TinyShopOptimum, 9, 3), (granted.Best?.Objective, granted.SecondsLeft, granted.Parts));
        Assert.Equal(1, await _store.ReadAsync(db => db.Parts.CountAsync(part => part.State == PartState.Running)));
        Assert.False((await _store.BriefAsync(id, CancellationToken.None))!.HasEnded);
    }

    [Fact]
    public async Task Claim_IsLeftToTheLock_IfItIsStaleOrSuspect_OrTheRunIsCancelledOrItsClockHasStopped()
    {
        var (id, parts) = await SplitRunAsync();
        Assert.Null(await ClaimAsync(parts[0] with { Dispatch = 0 }));
        await _store.ChangeRunAsync(
            id, locked => Task.FromResult(locked.FindPart(parts[1].PartId)!.FailedAttempts = 1), CancellationToken.None);
        Assert.Null(await ClaimAsync(parts[1]));

        // A wait with no part on a worker must not be charged, but one while another part runs is.
        _clock.Now += TimeSpan.FromSeconds(2);
        Assert.Null(await ClaimAsync(parts[0]));
        _clock.Now -= TimeSpan.FromSeconds(2);
        Assert.NotNull(await ClaimAsync(parts[0]));
        _clock.Now += TimeSpan.FromSeconds(2);
        Assert.Equal(7, (await ClaimAsync(parts[2]))?.SecondsLeft);

        var (cancelled, itsParts) = await SplitRunAsync();
        Assert.NotNull(await ClaimAsync(itsParts[0]));
        await RunCommands.RequestCancelAsync(_store, cancelled, CancellationToken.None);
        Assert.Null(await ClaimAsync(itsParts[1]));
    }

    private async Task<Claim.Granted?> ClaimAsync(SolvePart message)
    {
        var settings = new FarmSettings();
        var brief = await _store.BriefAsync(message.RunId, CancellationToken.None);
        using var slice = new Slice(message);
        var claims = new SharedRunClaims(_store, _worker, settings, new MemoryPlan(settings));
        return await claims.TryAsync(brief!, slice, alone: false);
    }

    /// <summary>A run that has just been split into three waiting parts, after the first of its ten seconds.</summary>
    private async Task<(Guid Id, List<SolvePart> Parts)> SplitRunAsync()
    {
        var instance = new StoredInstance { Json = Json };
        var run = new Run
        {
            InstanceId = instance.Id,
            Problem = Shop.Problem,
            Queue = Shop.Problem,
            Options = new() { TimeLimit = 10 },
            Ledger = RunLedger.For(Solver.Plan(Shop)),
            State = RunState.Running,
            CreatedAt = _store.Now,
            SecondsUsed = 1,
            ClockOrigin = _store.Now.AddSeconds(-1),
        };
        var start = new BestSchedule(new Solution(Solver.Solve(Shop).ToSchedule()!, Samples.TinyShopOptimum), null);
        await _store.AddAsync(
            db =>
            {
                db.Instances.Add(instance);
                LockedRun.Create(db, run, Enumerable.Repeat(new Part("subtree", [7, 8], 4), 3), start);
            },
            CancellationToken.None);
        return (run.Id, await _store.ReadAsync(db => db.Parts.Where(part => part.RunId == run.Id)
            .Select(part => new SolvePart(run.Id, part.Id, part.Dispatch, run.Queue, 0, false)).ToListAsync()));
    }

    private sealed class StoppedClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
