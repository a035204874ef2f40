using System.Text;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;
using Solvers.Contracts;
using Solvers.Core;

namespace Solvers.Storage;

/// <summary>The farm's tables. There is a subclass for each provider only because each needs its own migrations.</summary>
internal abstract class FarmDb(DbContextOptions options) : DbContext(options)
{
    public DbSet<Run> Runs => Set<Run>();

    public DbSet<StoredInstance> Instances => Set<StoredInstance>();

    public DbSet<StoredPart> Parts => Set<StoredPart>();

    public DbSet<RunDocument> Documents => Set<RunDocument>();

    public DbSet<Upload> Uploads => Set<Upload>();

    public DbSet<Receipt> Receipts => Set<Receipt>();

    public DbSet<OutboxEntry> Outbox => Set<OutboxEntry>();

    public DbSet<WorkerBeat> Workers => Set<WorkerBeat>();

    /// <summary>Loads runs, and holds off every other writer of them until the transaction ends.</summary>
    public abstract Task<List<Run>> LockRunsAsync(Guid[] ids);

    /// <summary>Brings the schema up to date. Safe when several services start together.</summary>
    public abstract Task MigrateAsync(CancellationToken cancellation);

    public Task<Run?> FindRunAsync(Guid id, CancellationToken cancellation) =>
        Runs.AsNoTracking().FirstOrDefaultAsync(run => run.Id == id, cancellation);

    /// <summary>The brief of each of some runs, in their order.</summary>
    public async Task<IReadOnlyList<RunBrief?>> BriefsAsync(IReadOnlyList<Guid> runIds)
    {
        var briefs = await (
            from run in Runs
            join instance in Instances on run.InstanceId equals instance.Id
            where runIds.Contains(run.Id)
            let json = instance.Length <= RunBrief.LongestJson ? instance.Json : null
            select new RunBrief(run.Id, run.EndedAt != null, run.Objective, instance.Id, instance.Items, instance.Length, json)
            {
                ClockOrigin = run.ClockOrigin,
                SecondsUsed = run.SecondsUsed,
                Parts = run.ClockOrigin == null ? 0 : Parts.Count(part => part.RunId == run.Id),
                HasRunningParts =
                    run.ClockOrigin != null && Parts.Any(part => part.RunId == run.Id && part.State == PartState.Running),
            })
            .ToDictionaryAsync(brief => brief.RunId);
        return [.. runIds.Select(briefs.GetValueOrDefault)];
    }

    public Task<byte[]?> InstanceJsonAsync(Guid id, CancellationToken cancellation) =>
        Instances.Where(instance => instance.Id == id).Select(instance => instance.Json).FirstOrDefaultAsync(cancellation);

    public async Task<BestSchedule?> BestScheduleAsync(Run run, CancellationToken cancellation) =>
        run.Objective is null ? null : await DocumentAsync<BestSchedule>(run.Id, DocumentKind.BestSchedule, cancellation);

    public async Task<TradeoffCurve?> TradeoffAsync(Run run, CancellationToken cancellation) =>
        run.Options.Tradeoff ? await DocumentAsync<TradeoffCurve>(run.Id, DocumentKind.Tradeoff, cancellation) : null;

    /// <summary>A run with its whole result. The schedule may have improved since the row was read, and then it counts.</summary>
    public async Task<RunView> ViewAsync(Run run, CancellationToken cancellation)
    {
        var best = await BestScheduleAsync(run, cancellation);
        run.Objective = best?.Solution.Objective;
        return run.ToView(best, await TradeoffAsync(run, cancellation));
    }

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        configurationBuilder.Properties<DateTime>().HaveConversion<UtcConverter>();
        configurationBuilder.Properties<SolveOptions>().HaveConversion<JsonConverter<SolveOptions>>();
        configurationBuilder.Properties<RunLedger>().HaveConversion<JsonConverter<RunLedger>>();
        configurationBuilder.Properties<RunHistory>().HaveConversion<JsonConverter<RunHistory>>();
        configurationBuilder.Properties<WorkerStatus>().HaveConversion<JsonConverter<WorkerStatus>>();
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Run>(run =>
        {
            run.HasOne<StoredInstance>().WithMany().HasForeignKey(r => r.InstanceId).OnDelete(DeleteBehavior.Restrict);
            run.HasIndex(r => new { r.State, r.Id });
            run.HasIndex(r => new { r.Status, r.Id });
            run.HasIndex(r => new { r.Problem, r.Id });
            run.HasIndex(r => new { r.BatchId, r.Id }).HasFilter("\"BatchId\" IS NOT NULL");
            run.HasIndex(r => new { r.EndedAt, r.State }).HasFilter("\"EndedAt\" IS NOT NULL");
        });
        modelBuilder.Entity<StoredPart>(part =>
        {
            part.HasOne<Run>().WithMany().HasForeignKey(p => p.RunId);
            part.HasOne(p => p.Data).WithOne().HasForeignKey<PartData>(data => data.Id);
            part.Property(p => p.State).IsConcurrencyToken();
            part.HasIndex(p => new { p.State, p.Queue, p.Since });
        });
        modelBuilder.Entity<PartData>().ToTable(nameof(Parts)).Property(data => data.Bytes).HasColumnName("Data");
        modelBuilder.Entity<RunDocument>(document =>
        {
            document.HasKey(d => new { d.RunId, d.Kind });
            document.HasOne<Run>().WithMany().HasForeignKey(d => d.RunId);
        });
        modelBuilder.Entity<Receipt>(receipt =>
        {
            receipt.HasKey(r => r.KeyHash);
            receipt.HasIndex(r => r.CreatedId);
        });
        modelBuilder.Entity<OutboxEntry>().HasIndex(entry => entry.DueAt);
    }

    private async Task<T?> DocumentAsync<T>(Guid runId, DocumentKind kind, CancellationToken cancellation)
        where T : class
    {
        var json = await Documents.Where(d => d.RunId == runId && d.Kind == kind)
            .Select(d => d.Json).FirstOrDefaultAsync(cancellation);
        return json is null ? null : FarmJson.Unpack<T>(json);
    }

    /// <summary>SQLite forgets that a time is UTC.</summary>
    private sealed class UtcConverter()
        : ValueConverter<DateTime, DateTime>(time => time, time => DateTime.SpecifyKind(time, DateTimeKind.Utc));

    /// <summary>Keeps an immutable record in a text column.</summary>
    private sealed class JsonConverter<T>() : ValueConverter<T, string>(value => Write(value), text => Read(text))
    {
        private static string Write(T value) => Encoding.UTF8.GetString(FarmJson.Pack(value));

        private static T Read(string text) => FarmJson.Unpack<T>(Encoding.UTF8.GetBytes(text));
    }
}
