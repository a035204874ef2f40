using System.Collections.Concurrent;
using Solvers.Slicing;

namespace Solvers.Worker;

/// <summary>What this worker is doing now.</summary>
internal sealed class WorkerState : IDisposable
{
    private readonly ConcurrentDictionary<Guid, Slice> _slices = new();
    private readonly CancellationTokenSource _stopping = new();

    public Guid Id { get; } = Guid.CreateVersion7();

    /// <summary>Its slices, from just before each claim until its last report is with the broker.</summary>
    public ICollection<Slice> Slices => _slices.Values;

    /// <summary>Fires when the process is told to stop.</summary>
    public CancellationToken Stopping => _stopping.Token;

    public void Add(Slice slice) => _slices[slice.ClaimId] = slice;

    public void Remove(Slice slice) => _slices.TryRemove(slice.ClaimId, out _);

    public void BeginStopping() => _stopping.Cancel();

    public void Dispose() => _stopping.Dispose();
}
