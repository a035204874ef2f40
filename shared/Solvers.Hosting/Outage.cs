using Solvers.Storage;

namespace Solvers.Hosting;

/// <summary>Waits out a database that is away.</summary>
internal static class Outage
{
    /// <summary>
    /// Repeats a call until the database answers. The call must be safe to repeat after a commit whose answer was lost.
    /// </summary>
    public static async Task<T> OutlastAsync<T>(ILogger logger, Func<Task<T>> call, CancellationToken cancellation)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return await call();
            }
            catch (Exception exception) when (FarmStore.IsOutage(exception))
            {
                // A first failure is often just a pooled connection from before a restart.
                if (attempt % 30 == 1)
                    logger.Waiting("the database", exception.GetBaseException().Message);
                await Task.Delay(Math.Min(1000, 100 * attempt), cancellation);
            }
        }
    }
}
