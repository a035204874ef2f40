using Solvers.Contracts;

namespace Solvers.Slicing;

/// <summary>A running part, without its data.</summary>
internal sealed record RunningPart(
    Guid Id, Guid RunId, string? RunName, string Queue, string Kind, DateTime Since, double? LowerBound, bool MaySplit,
    Guid? ClaimId, Guid? WorkerId, DateTime RunClockOrigin);

/// <summary>The farm's parts and slots at one moment.</summary>
/// <param name="TakenAt">The moment.</param>
/// <param name="Queues">Every queue.</param>
/// <param name="NewRuns">For each queue, the runs that wait for their first slice.</param>
/// <param name="Running">The parts on workers.</param>
internal record FarmLoad(
    DateTime TakenAt,
    IReadOnlyList<QueueView> Queues,
    IReadOnlyDictionary<string, int> NewRuns,
    IReadOnlyList<RunningPart> Running);
