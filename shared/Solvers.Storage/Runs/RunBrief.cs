namespace Solvers.Storage;

/// <summary>What a worker and the checker need to know of a run without its lock.</summary>
/// <param name="RunId">The run.</param>
/// <param name="HasEnded">Whether it has reached its final state.</param>
/// <param name="Objective">Its best objective.</param>
/// <param name="InstanceId">Its instance.</param>
/// <param name="Items">The instance's jobs, operations and machines.</param>
/// <param name="Length">The bytes of the instance's JSON.</param>
/// <param name="Json">That JSON, if it is so short that another query would cost more than bringing it along.</param>
internal sealed record RunBrief(
    Guid RunId, bool HasEnded, double? Objective, Guid InstanceId, int Items, int Length, byte[]? Json)
{
    public const int LongestJson = 16 << 10;

    /// <inheritdoc cref="Run.ClockOrigin"/>
    public DateTime? ClockOrigin { get; init; }

    /// <inheritdoc cref="Run.SecondsUsed"/>
    public double SecondsUsed { get; init; }

    /// <summary>Its open parts. They are counted only once it has started, which spares a flood of small runs the cost.</summary>
    public int Parts { get; init; }

    public bool HasRunningParts { get; init; }
}
