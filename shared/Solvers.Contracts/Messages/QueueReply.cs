using Solvers.Core;

namespace Solvers.Contracts;

/// <summary>The plain JSON answer to a request that came by queue.</summary>
/// <param name="CorrelationId">The request's own id, for clients that cannot read message properties.</param>
/// <param name="State">The run's final state, or <see cref="Rejected"/>.</param>
/// <param name="Id">The run; absent if the request was rejected.</param>
/// <param name="Result">The result.</param>
/// <param name="ResultPath">Where the API has the whole result, if its schedule is too large for a message.</param>
/// <param name="Error">Why the run failed or the request was rejected.</param>
/// <param name="Faults">Every fault of a rejected request.</param>
public sealed record QueueReply(
    string? CorrelationId,
    string State,
    Guid? Id = null,
    SolveResult? Result = null,
    string? ResultPath = null,
    string? Error = null,
    IReadOnlyList<Fault>? Faults = null)
{
    /// <summary>The state of a request that started no run.</summary>
    public const string Rejected = "rejected";
}
