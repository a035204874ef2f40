namespace Solvers.Hosting;

/// <summary>A chore that runs again and again, and outlives any failure of one round.</summary>
internal abstract class PeriodicService(TimeSpan interval, ILogger logger) : BackgroundService
{
    /// <summary>The time between rounds. A round may change it, and the next then comes that long after its end.</summary>
    protected TimeSpan Interval { get; set; } = interval;

    protected abstract Task TickAsync(CancellationToken cancellation);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        string? lastFailure = null;
        do
        {
            try
            {
                await TickAsync(stoppingToken);
                lastFailure = null;

                // Setting the period starts it afresh.
                if (timer.Period != Interval)
                    timer.Period = Interval;
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                // An outage fails every round in the same way, and one line says so.
                var failure = exception.GetBaseException().Message;
                if (failure != lastFailure)
                    logger.ChoreFailed(GetType().Name, failure);
                lastFailure = failure;
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }
}
