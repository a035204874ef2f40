using System.Threading.RateLimiting;

namespace Solvers.Hosting;

/// <summary>Limits the API calls of each key, or of each address that has none.</summary>
internal static class FarmRateLimit
{
    public static IServiceCollection AddFarmRateLimit(this IServiceCollection services, FarmSettings settings)
    {
        var keys = new ApiKeys(settings);
        var rate = settings.MaxRequestsPerSecond;
        return services.AddSingleton(keys).AddRateLimiter(limiter =>
        {
            limiter.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(context =>
                !context.Request.Path.StartsWithSegments("/api")
                    ? RateLimitPartition.GetNoLimiter("")
                    : RateLimitPartition.GetFixedWindowLimiter(
                        keys.Identify(context.Request)?.Id ?? $"from {context.Connection.RemoteIpAddress}",
                        _ => new FixedWindowRateLimiterOptions { PermitLimit = rate, Window = TimeSpan.FromSeconds(1) }));
            limiter.OnRejected = (rejected, _) =>
                new ValueTask(FarmProblems.WriteAsync(rejected.HttpContext, RefusalException.PastLimit(
                    StatusCodes.Status429TooManyRequests,
                    nameof(settings.MaxRequestsPerSecond),
                    $"More than {rate} requests came in one second.",
                    "Slow down")));
        });
    }
}
