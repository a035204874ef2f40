using MassTransit;
using Solvers.Contracts;
using Solvers.Hosting;

namespace Solvers.Results;

/// <summary>Acknowledges a report only once it is stored, or once its run has failed because it cannot be.</summary>
internal sealed class ReportConsumer(ReportMerger merger, ILogger<ReportConsumer> logger) : IConsumer<SliceReport>
{
    public async Task Consume(ConsumeContext<SliceReport> context)
    {
        var (report, cancellation) = (context.Message, context.CancellationToken);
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
