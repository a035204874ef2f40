using System.Threading.RateLimiting;
using MassTransit;
using Solvers.Contracts;
using Solvers.Hosting;

namespace Solvers.Results;

/// <summary>Acknowledges a report only once it is stored, or once its run has failed because it cannot be.</summary>
internal sealed class ReportConsumer(ReportMerger merger, ILogger<ReportConsumer> logger) : IConsumer<SliceReport>
{
    /// <summary>A schedule of a million jobs takes hundreds of megabytes to check, so large reports take turns.</summary>
    private static readonly ConcurrencyLimiter LargeReports = new(new() { PermitLimit = 2, QueueLimit = int.MaxValue });

    public async Task Consume(ConsumeContext<SliceReport> context)
    {
        var (report, cancellation) = (context.Message, context.CancellationToken);
        using var turn = report.UploadId is null ? null : await LargeReports.AcquireAsync(1, cancellation);
        try
        {
            await Outage.OutlastAsync(logger, () => merger.MergeAsync(report, cancellation), cancellation);
        }
        catch (Exception exception)
        {
            cancellation.ThrowIfCancellationRequested();
            logger.MergeFailed(exception, report.RunId);
            await Outage.OutlastAsync(logger, () => merger.RejectAsync(report, exception, cancellation), cancellation);
        }
    }
}
