using Microsoft.EntityFrameworkCore;
using Solvers.Hosting;
using Solvers.Storage;

namespace Solvers.Results;

/// <summary>Deletes what nobody can need any more, and old runs if the operator has asked for that.</summary>
internal sealed class Retention(FarmStore store, RunEraser eraser, FarmSettings settings, ILogger<Retention> logger)
    : PeriodicService(TimeSpan.FromSeconds(Math.Clamp(settings.RetentionDays * 86_400 / 4 ?? 60, 1, 60)), logger)
{
    protected override async Task TickAsync(CancellationToken cancellation)
    {
        // An upload this old lost its message, and its part has been sent again.
        var yesterday = store.Now.AddDays(-1);
        await store.WriteAsync(
            db => db.Uploads.Where(upload => upload.CreatedAt < yesterday).ExecuteDeleteAsync(cancellation), cancellation);
        await store.WriteAsync(
            db => db.Workers.Where(beat => beat.SeenAt < yesterday).ExecuteDeleteAsync(cancellation), cancellation);
        if (settings.RetentionDays is { } days)
        {
            var endedBefore = store.Now.AddDays(-days);
            await eraser.EraseAsync(run => run.EndedAt < endedBefore, cancellation);
        }
    }
}
