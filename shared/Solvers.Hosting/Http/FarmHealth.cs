using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Solvers.Storage;

namespace Solvers.Hosting;

/// <summary>
/// Liveness asks only whether the process answers, since restarting it cures no outage. Readiness is Unhealthy without the
/// database, and Degraded without the broker.
/// </summary>
internal static class FarmHealth
{
    public static IServiceCollection AddFarmHealth(this IServiceCollection services)
    {
        var patience = TimeSpan.FromSeconds(2);
        services.AddHealthChecks()
            .AddCheck<DatabaseCheck>("database", HealthStatus.Unhealthy, [], patience)
            .AddCheck<BrokerCheck>("broker", HealthStatus.Degraded, [], patience);
        return services;
    }

    public static void MapFarmHealth(this WebApplication app)
    {
        app.MapHealthChecks("/health/live", new HealthCheckOptions { Predicate = _ => false });
        app.MapHealthChecks("/health/ready");
    }

    private sealed class DatabaseCheck(FarmStore store) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context, CancellationToken cancellationToken = default)
        {
            await store.ReadAsync(db => db.Workers.AnyAsync(cancellationToken));
            return HealthCheckResult.Healthy();
        }
    }

    /// <summary>MassTransit calls a bus that only publishes healthy, whatever has become of the broker.</summary>
    private sealed class BrokerCheck(PlainBroker broker, FarmSettings settings) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context, CancellationToken cancellationToken = default)
        {
            if (!settings.IsEmbedded)
                await broker.ConnectAsync(cancellationToken);
            return HealthCheckResult.Healthy();
        }
    }
}
