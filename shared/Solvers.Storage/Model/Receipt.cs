namespace Solvers.Storage;

/// <summary>Remembers what a request with an idempotency key created, so that repeating it creates nothing more.</summary>
internal sealed class Receipt
{
    /// <summary>A hash of the key and of who sent it, so that clients cannot collide.</summary>
    public required string KeyHash { get; init; }

    /// <summary>A hash of the request, to tell a repeat from a key that was used for something else.</summary>
    public required string RequestHash { get; init; }

    /// <summary>The run or the batch.</summary>
    public Guid CreatedId { get; init; }
}
