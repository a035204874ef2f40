using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace Solvers.Storage;

/// <summary>The farm's tables in a SQLite file, which one process owns.</summary>
internal sealed class SqliteFarmDb(DbContextOptions<SqliteFarmDb> options) : FarmDb(options)
{
    public static DbContextOptions<SqliteFarmDb> OptionsFor(string path) => new DbContextOptionsBuilder<SqliteFarmDb>()
        .UseSqlite(new SqliteConnectionStringBuilder { DataSource = path, ForeignKeys = true }.ToString()).Options;

    // A write transaction already holds the whole file.
    public override Task<List<Run>> LockRunsAsync(Guid[] ids) => Runs.Where(run => ids.Contains(run.Id)).ToListAsync();

    public override async Task MigrateAsync(CancellationToken cancellation)
    {
        // EF Core's lock is a row here. A process killed while migrating leaves it, and the next would wait for ever.
        await Database.ExecuteSqlAsync($"""DROP TABLE IF EXISTS "__EFMigrationsLock" """, cancellation);
        await Database.ExecuteSqlAsync($"PRAGMA journal_mode = WAL", cancellation);
        await Database.MigrateAsync(cancellation);
    }
}
