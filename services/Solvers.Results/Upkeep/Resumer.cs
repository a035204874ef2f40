using Microsoft.EntityFrameworkCore;
using Solvers.Storage;

namespace Solvers.Results;

/// <summary>Sends every open part again when an embedded farm starts, since its queues died with its last process.</summary>
internal sealed class Resumer(FarmStore store) : IHostedService
{
    public async Task StartAsync(CancellationToken cancellationToken)
    {
        await store.WriteAsync(db => db.Workers.ExecuteDeleteAsync(cancellationToken), cancellationToken);
        var unfinished = await store.ReadAsync(db =>
            db.Parts.Where(part => part.State == PartState.Waiting || part.State == PartState.Running)
                .Select(part => part.RunId).Distinct().OrderBy(id => id).ToListAsync(cancellationToken));
        foreach (var id in unfinished)
            await store.ChangeRunAsync(id, ResumeAsync, cancellationToken);
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static async Task<bool> ResumeAsync(LockedRun locked)
    {
        foreach (var part in locked.Parts)
        {
            // A run that kills the process must not do so at every start.
            if (part.State == PartState.Running)
                await locked.CountLostSliceAsync(part);
            LockedRun.Release(part);
        }

        await locked.AdvanceAsync();
        return true;
    }
}
