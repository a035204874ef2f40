using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;
using Solvers.Core;
using Solvers.Hosting;
using Solvers.Results;
using Solvers.Submission;
using Solvers.Worker;

namespace Solvers.Cli;

/// <summary>The three services in this process, on the in-memory transport and SQLite.</summary>
internal sealed class EmbeddedFarm : IAsyncDisposable
{
    private readonly WebApplication _app;

    private EmbeddedFarm(WebApplication app) => _app = app;

    public ICollection<string> Addresses => _app.Urls;

    /// <summary>Fires on Ctrl-C or SIGTERM.</summary>
    public CancellationToken Stopping => _app.Lifetime.ApplicationStopping;

    /// <exception cref="InvalidInputException">The settings have faults, or the address or the folder is taken.</exception>
    public static async Task<EmbeddedFarm> StartAsync(FarmSettings settings)
    {
        var app = FarmHost.Build(settings, new SubmissionService(), new WorkerService(), new ResultsService());
        await FarmHost.StartAsync(app);
        return new EmbeddedFarm(app);
    }

    public Task WaitForShutdownAsync() => _app.WaitForShutdownAsync();

    public async ValueTask DisposeAsync()
    {
        if (!_app.Lifetime.ApplicationStopped.IsCancellationRequested)
            await _app.StopAsync();
        await _app.DisposeAsync();
    }
}
