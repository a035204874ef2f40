using System.Collections.Concurrent;

namespace Solvers.Core;

/// <summary>
/// How a slice shares what it has found with the run's slices on other workers, while they all run. A <i>bulletin</i> is a
/// family's own data, such as elite schedules and nogoods. It may be lost, late or doubled, so nothing but speed may rest on it.
/// Only builds that are alike may hear each other, because a nogood means something only in the encoding that it was learnt in.
/// </summary>
/// <param name="send">Passes a bulletin to the run's other slices, without waiting. It is called on a solver's thread.</param>
internal sealed class Exchange(Action<byte[]> send)
{
    /// <summary>A larger bulletin is dropped.</summary>
    public const int MostBytes = 256 * 1024;

    /// <summary>A tenth of a second, in which a search of a usual shop ends about once.</summary>
    private const double LeastPauseSeconds = 0.1;

    /// <summary>
    /// Every part hears every other, so a run's traffic grows with the square of its parts. Pauses keep it within these.
    /// </summary>
    private const double DeliveriesPerSecond = 2000;
    private const double BytesPerSecond = 20e6;

    /// <summary>A solver that is busy, or that does not listen, misses the oldest bulletins.</summary>
    private const int MostWaitingBytes = 8 << 20;

    private readonly ConcurrentQueue<byte[]> _inbox = new();
    private volatile int _parts = 1;
    private int _waitingBytes;

    /// <summary>The open parts of the run, this one included, as far as the host knows. It may change during the slice.</summary>
    public int Parts { get => _parts; set => _parts = Math.Max(1, value); }

    /// <summary>The speed of the host's threads. Only a simulation of slower ones sets it.</summary>
    public double WorkPerSecond { get; init; } = Budget.WorkPerSecond;

    /// <summary>The work, on each thread, that must pass between a bulletin of some size and the next.</summary>
    public double PauseAfter(int bytes) => WorkPerSecond
        * Math.Max(LeastPauseSeconds, Parts * (Parts - 1.0) * Math.Max(1 / DeliveriesPerSecond, bytes / BytesPerSecond));

    public void Send(byte[] bulletin)
    {
        if (Parts > 1 && bulletin.Length <= MostBytes)
            send(bulletin);
    }

    /// <summary>For the host: hands over another slice's bulletin, from any thread.</summary>
    public void Deliver(byte[] bulletin)
    {
        _inbox.Enqueue(bulletin);
        Interlocked.Add(ref _waitingBytes, bulletin.Length);
        while (Volatile.Read(ref _waitingBytes) > MostWaitingBytes && Receive() is not null)
            continue;
    }

    /// <summary>The oldest bulletin that waits, if any.</summary>
    public byte[]? Receive()
    {
        if (!_inbox.TryDequeue(out var bulletin))
            return null;
        Interlocked.Add(ref _waitingBytes, -bulletin.Length);
        return bulletin;
    }
}
