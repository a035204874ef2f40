using System.Diagnostics;
using Solvers.Contracts;
using Solvers.Hosting;
using Solvers.Slicing;
using Solvers.Storage;

namespace Solvers.Worker;

/// <summary>Sends a slice's findings to Results, by reference if they are large.</summary>
internal sealed class SliceReporter(
    FarmBus bus, FarmStore store, IHostApplicationLifetime lifetime, ILogger<SliceReporter> logger)
{
    /// <summary>Reports better schedules and bounds while the solver runs. One that cannot be sent is simply left out.</summary>
    public async Task SendProgressUntilAsync(Task solving, Slice slice, SliceProgress progress, Stopwatch clock)
    {
        while (true)
        {
            await solving.WaitAsync(progress.Pause).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (solving.IsCompleted)
                return;
            if (progress.News() is { } news)
                await Task.WhenAny(solving, TrySendAsync(slice, news with { Seconds = clock.Elapsed.TotalSeconds }));
        }
    }

    /// <summary>Sends the report that ends a slice, however long the broker or the database is away.</summary>
    public async Task SendLastAsync(Slice slice, SliceFindings findings)
    {
        while (await TrySendAsync(slice, findings) is { } failure)
        {
            logger.Waiting("the broker or the database, to report a slice", failure.GetBaseException().Message);
            await Task.Delay(TimeSpan.FromSeconds(1), lifetime.ApplicationStopping);
        }
    }

    private async Task<Exception?> TrySendAsync(Slice slice, SliceFindings findings)
    {
        try
        {
            var json = FarmJson.Pack(findings);
            var report = new SliceReport(slice.Message.RunId, slice.Message.PartId, slice.ClaimId, json, null);
            if (json.Length > SliceReport.LargestInline)
            {
                var upload = new Upload { RunId = report.RunId, CreatedAt = store.Now, Json = json };
                await store.WriteAsync(db => Task.FromResult(db.Uploads.Add(upload)), CancellationToken.None);
                report = report with { Findings = null, UploadId = upload.Id };
            }

            await bus.SendAsync(report, CancellationToken.None);
            return null;
        }
        catch (Exception exception)
        {
            return exception;
        }
    }
}
