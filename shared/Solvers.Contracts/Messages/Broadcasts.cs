using System.ComponentModel;

namespace Solvers.Contracts;

/// <summary>Tells every worker what is known of a run. It only makes things faster: the database has the same facts.</summary>
/// <param name="RunId">The run.</param>
/// <param name="Objective">Its best objective.</param>
/// <param name="LowerBound">Its best bound.</param>
/// <param name="Stop">Whether it has ended or is being cancelled.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record RunNews(Guid RunId, double? Objective, double? LowerBound, bool Stop)
{
    /// <summary>The number of its open parts. Version 0.1.0 did not say.</summary>
    public int? Parts { get; init; }
}

/// <summary>Asks whoever holds a part to split it, because workers are idle.</summary>
/// <param name="PartId">The part.</param>
/// <param name="Into">How many parts could run in its place.</param>
/// <param name="Now">Whether to end the slice for it, rather than wait for its end.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record SplitRequest(Guid PartId, int Into, bool Now);
