using Solvers.Core;

namespace Solvers.Storage;

internal enum PartState
{
    /// <summary>A message for it is in the outbox or on its queue.</summary>
    Waiting,

    /// <summary>A worker has claimed it.</summary>
    Running,

    /// <summary>
    /// Nobody is asked to solve it, because its run is ending or has ended. It is kept so that the run can be continued.
    /// </summary>
    Parked,
}

/// <summary>
/// An open part. It is deleted in the transaction that enters its outcome, which is why that happens only once.
/// </summary>
internal sealed class StoredPart
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public Guid RunId { get; init; }

    public required string Queue { get; init; }

    public required string Kind { get; init; }

    public double? LowerBound { get; init; }

    /// <summary>
    /// A waiting part may be claimed without its run's lock. So a transaction writes a part only if this is still what it read,
    /// and otherwise starts again.
    /// </summary>
    public PartState State { get; set; }

    /// <summary>When it last changed its state.</summary>
    public DateTime Since { get; set; }

    /// <summary>How many messages have been made for it. Only the latest can claim it.</summary>
    public int Dispatch { get; set; }

    /// <summary>How many of its slices ended in a crash or with the death of the worker.</summary>
    public int FailedAttempts { get; set; }

    /// <summary>
    /// False if the part that it came from was asked to split and could not, so that ending a slice early is likely futile.
    /// </summary>
    public bool MaySplit { get; init; } = true;

    public Guid? ClaimId { get; set; }

    public Guid? WorkerId { get; set; }

    public string? WorkerName { get; set; }

    /// <summary>In the same row, but loaded only by the worker that claims the part.</summary>
    public PartData? Data { get; set; }

    public static StoredPart Of(Run run, Part part, bool maySplit = true) => new()
    {
        RunId = run.Id,
        Queue = run.Queue,
        Kind = part.Kind,
        LowerBound = part.LowerBound,
        MaySplit = maySplit,
        Data = new PartData { Bytes = part.Data },
    };
}

internal sealed class PartData
{
    public Guid Id { get; init; }

    public required byte[] Bytes { get; init; }
}
