using Solvers.Storage;

namespace Solvers.Hosting;

/// <summary>Finds the run that a request names.</summary>
internal static class RunLookup
{
    /// <exception cref="RefusalException">There is no such run.</exception>
    public static async Task<Run> RunAsync(this FarmStore store, Guid id, CancellationToken cancellation) =>
        await store.ReadAsync(db => db.FindRunAsync(id, cancellation)) ?? throw RefusalException.NoSuch("run", id);
}
