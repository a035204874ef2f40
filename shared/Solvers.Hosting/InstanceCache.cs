using Microsoft.Extensions.Caching.Memory;
using Solvers.Catalog;
using Solvers.Core;
using Solvers.Storage;

namespace Solvers.Hosting;

/// <summary>Keeps recently used instances parsed, since every slice and every report of a run needs the same one.</summary>
internal sealed class InstanceCache(FarmStore store, FarmSettings settings) : IDisposable
{
    // Sizes are those of the JSON. An instance takes a few times that, so the cache stays near a tenth of the memory.
    private readonly MemoryCache _cache = new(new MemoryCacheOptions
    {
        SizeLimit = Math.Min(32 << 20, settings.MemoryBytes / 32),
        ExpirationScanFrequency = TimeSpan.FromSeconds(5),
    });

    /// <summary>The instance, or null if it has been deleted.</summary>
    public Task<Instance?> GetAsync(Guid id, CancellationToken cancellation) => GetAsync(id, null, cancellation);

    /// <inheritdoc cref="GetAsync(Guid, CancellationToken)"/>
    public Task<Instance?> GetAsync(RunBrief run, CancellationToken cancellation) =>
        GetAsync(run.InstanceId, run.Json, cancellation);

    public void Dispose() => _cache.Dispose();

    private async Task<Instance?> GetAsync(Guid id, byte[]? json, CancellationToken cancellation)
    {
        if (_cache.Get<Instance>(id) is { } known)
            return known;
        json ??= await store.ReadAsync(db => db.InstanceJsonAsync(id, cancellation));
        if (json is null)
            return null;
        const int Overhead = 4096;
        var keep = new MemoryCacheEntryOptions { Size = json.Length + Overhead, SlidingExpiration = TimeSpan.FromSeconds(15) };
        return _cache.Set(id, InstanceJson.Parse(json), keep);
    }
}
