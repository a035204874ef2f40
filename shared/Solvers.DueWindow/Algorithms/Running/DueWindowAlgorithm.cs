using Solvers.Core;
using Solvers.DueWindow.Model;

namespace Solvers.DueWindow.Algorithms.Running;

/// <summary>An algorithm, what it asks of the data, and how to start it.</summary>
/// <param name="Info">Its name and description.</param>
/// <param name="Needs">The traits that an instance must have, cheapest to test first.</param>
/// <param name="Create">Makes its programme; null for the open-ended searches.</param>
internal sealed record DueWindowAlgorithm(
    AlgorithmInfo Info, InstanceTrait[] Needs, Func<TickContext, TaskedAlgorithm>? Create = null)
{
    /// <summary>Whether it is an approximation scheme, which runs only on request.</summary>
    public bool IsScheme { get; init; }

    /// <summary>Chooses the <see cref="TaskedAlgorithm.Depth"/> of a new run.</summary>
    public Func<TickModel, int> DepthFor { get; init; } = _ => 0;

    public string Name => Info.Name;
}
