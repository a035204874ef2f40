using Solvers.Core;

namespace Solvers.Storage;

/// <summary>An instance in its JSON form. It never changes, and several runs may share it.</summary>
internal sealed class StoredInstance
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    /// <summary>The number of its jobs, operations and machines, from which a worker sizes it before loading it.</summary>
    public int Items { get; init; }

    public int Length { get; init; }

    public required byte[] Json { get; init; }
}

internal enum DocumentKind
{
    BestSchedule,
    Tradeoff,
}

/// <summary>A large piece of a run's answer, kept out of the run's own row.</summary>
internal sealed class RunDocument
{
    public Guid RunId { get; init; }

    public DocumentKind Kind { get; init; }

    public required byte[] Json { get; set; }
}

/// <summary>The content of a <see cref="DocumentKind.BestSchedule"/> document.</summary>
internal sealed record BestSchedule(Solution Solution, IReadOnlyList<string>? CriticalChain);

/// <summary>A worker's findings that are too large for a message.</summary>
internal sealed class Upload
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public Guid RunId { get; init; }

    public DateTime CreatedAt { get; init; }

    public required byte[] Json { get; init; }
}
