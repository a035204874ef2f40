using System.Threading.Channels;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Npgsql;

namespace Solvers.Storage;

/// <summary>The way into the database: reads, and transactions whose outbox entries are handed on once they commit.</summary>
internal sealed class FarmStore : IDisposable
{
    private readonly Func<FarmDb> _open;
    private readonly NpgsqlDataSource? _server;

    /// <summary>SQLite has one writer, and waiting for it here is far quicker than its own sleeping and retrying.</summary>
    private readonly SemaphoreSlim? _writer;

    // An entry that does not fit is not lost: it is in the table, where the relay finds it once it is due.
    private readonly Channel<OutboxEntry> _committed = Channel.CreateBounded<OutboxEntry>(20_000);

    private readonly Coalescer<Action<FarmDb>, bool> _additions;
    private readonly Coalescer<(Guid Id, Func<LockedRun, Task<object?>> Apply), object?> _changes;
    private readonly Coalescer<Guid, RunBrief?> _briefs;

    private FarmStore(Func<FarmDb> open, NpgsqlDataSource? server, TimeProvider clock)
    {
        _open = open;
        _server = server;
        _writer = server is null ? new SemaphoreSlim(1) : null;
        Clock = clock;
        _additions = new(AddTogetherAsync);
        _changes = new(ChangeTogetherAsync);
        _briefs = new(ids => ReadAsync(db => db.BriefsAsync(ids)));
    }

    /// <summary>Raised after a commit that changed a run, with what changed.</summary>
    public event Action<RunChange>? RunChanged;

    public TimeProvider Clock { get; }

    /// <summary>How long a transaction on runs may keep the next from starting.</summary>
    public TimeSpan LongestHoldUp { get => _changes.LongestHoldUp; set => _changes.LongestHoldUp = value; }

    public DateTime Now => Clock.GetUtcNow().UtcDateTime;

    /// <summary>The outbox entries that this process has committed and not yet sent.</summary>
    public ChannelReader<OutboxEntry> Committed => _committed.Reader;

    public static FarmStore OnPostgres(PostgresSettings settings, TimeProvider clock)
    {
        var server = PostgresFarmDb.Connect(settings);
        return new(
            new PooledDbContextFactory<PostgresFarmDb>(PostgresFarmDb.OptionsFor(server), 64).CreateDbContext, server, clock);
    }

    public static FarmStore OnSqlite(string path, TimeProvider clock) =>
        new(new PooledDbContextFactory<SqliteFarmDb>(SqliteFarmDb.OptionsFor(path), 64).CreateDbContext, null, clock);

    public async Task<T> ReadAsync<T>(Func<FarmDb, Task<T>> read)
    {
        try
        {
            await using var db = _open();
            return await read(db);
        }
        catch (Exception exception)
        {
            DropStaleSessions(exception);
            throw;
        }
    }

    /// <summary>Fails unless the database would take a write, and writes nothing. SQLite has no state in between.</summary>
    public Task DemandWritableAsync(CancellationToken cancellation) => _server is null
        ? ReadAsync(db => db.Workers.AnyAsync(cancellation))
        : WriteAsync(db => db.Workers.Where(beat => beat.Id == Guid.Empty).ExecuteDeleteAsync(cancellation), cancellation);

    /// <summary>Runs statements that stand alone, then saves what they tracked in one transaction.</summary>
    public Task<T> WriteAsync<T>(Func<FarmDb, Task<T>> write, CancellationToken cancellation) =>
        WriteAsync(write, false, cancellation);

    /// <summary>Runs statements and saves what they tracked, all in one transaction.</summary>
    public Task<T> TransactAsync<T>(Func<FarmDb, Task<T>> write, CancellationToken cancellation) =>
        WriteAsync(write, true, cancellation);

    /// <summary>
    /// Adds rows, all or none. The transaction may be shared, and if another's rows spoil it, the action is called again.
    /// </summary>
    public Task AddAsync(Action<FarmDb> add, CancellationToken cancellation) => _additions.AskAsync(add, cancellation);

    /// <summary>
    /// Changes a run under its lock, and returns the default if there is no such run. The transaction may be shared with other
    /// changes, also of this run, and if it is spoilt, the change is made again on a fresh copy.
    /// </summary>
    public async Task<T?> ChangeRunAsync<T>(Guid id, Func<LockedRun, Task<T>> change, CancellationToken cancellation) =>
        await _changes.AskAsync((id, async locked => await change(locked)), cancellation) is T answer ? answer : default;

    /// <summary>Returns null if there is no such run.</summary>
    public Task<RunBrief?> BriefAsync(Guid runId, CancellationToken cancellation) => _briefs.AskAsync(runId, cancellation);

    public void Dispose()
    {
        _writer?.Dispose();
        _server?.Dispose();
    }

    /// <summary>
    /// Empties the pool after the server has refused a statement. The cause may lie in the sessions and outlast its cure, as with
    /// those to a primary that has been demoted.
    /// </summary>
    private void DropStaleSessions(Exception exception)
    {
        if (!DatabaseFailure.IsRefusal(exception))
            return;
        _server?.Clear();
        (_server as NpgsqlMultiHostDataSource)?.ClearDatabaseStates();
    }

    private Task<IReadOnlyList<bool>> AddTogetherAsync(IReadOnlyList<Action<FarmDb>> additions) => WriteAsync(
        db =>
        {
            foreach (var add in additions)
                add(db);
            return Task.FromResult<IReadOnlyList<bool>>(new bool[additions.Count]);
        },
        CancellationToken.None);

    private async Task<IReadOnlyList<object?>> ChangeTogetherAsync(
        IReadOnlyList<(Guid Id, Func<LockedRun, Task<object?>> Apply)> changes)
    {
        while (true)
        {
            try
            {
                var (answers, changed) = await TransactAsync(ApplyAsync, CancellationToken.None);
                changed.ForEach(change => RunChanged?.Invoke(change));
                return answers;
            }
            catch (DbUpdateConcurrencyException conflict) when (conflict.Entries.Any(entry => entry.Entity is StoredPart))
            {
                // A worker has claimed a part meanwhile. Each repeat takes another such claim, and the waiting parts run out.
            }
        }

        async Task<(List<object?> Answers, List<RunChange> Changed)> ApplyAsync(FarmDb db)
        {
            var runs = await LockedRun.OpenAsync(db, [.. changes.Select(change => change.Id).Distinct()], Clock);
            List<object?> answers = [];
            foreach (var (id, apply) in changes)
                answers.Add(runs.TryGetValue(id, out var locked) ? await apply(locked) : null);
            return (answers, [.. runs.Values.Select(locked => locked.Change()).OfType<RunChange>()]);
        }
    }

    private async Task<T> WriteAsync<T>(Func<FarmDb, Task<T>> write, bool atomic, CancellationToken cancellation)
    {
        await (_writer?.WaitAsync(cancellation) ?? Task.CompletedTask);
        try
        {
            await using var db = _open();
            db.Database.AutoSavepointsEnabled = false;
            await using var transaction = atomic ? await db.Database.BeginTransactionAsync(cancellation) : null;
            var answer = await write(db);

            // Looking for changes is dear, and would otherwise be done for each of the next two lines.
            db.ChangeTracker.DetectChanges();
            db.ChangeTracker.AutoDetectChangesEnabled = false;
            var messages = db.ChangeTracker.Entries<OutboxEntry>().Where(entry => entry.State == EntityState.Added).ToList();
            await db.SaveChangesAsync(cancellation);
            await (transaction?.CommitAsync(CancellationToken.None) ?? Task.CompletedTask);
            messages.ForEach(entry => _committed.Writer.TryWrite(entry.Entity));
            return answer;
        }
        catch (Exception exception)
        {
            DropStaleSessions(exception);
            throw;
        }
        finally
        {
            _writer?.Release();
        }
    }
}
