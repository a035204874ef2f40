using Solvers.Core;
using Solvers.DueWindow.Model;
using Solvers.DueWindow.Running;

namespace Solvers.DueWindow.Planning;

/// <summary>An algorithm, what it asks of the data, and how to start it.</summary>
/// <param name="Info">Its name and description.</param>
/// <param name="Needs">The traits that an instance must have, cheapest to test first.</param>
/// <param name="Create">Makes its programme; null for the open-ended searches.</param>
internal sealed record Method(AlgorithmInfo Info, Trait[] Needs, Func<Session, Programme>? Create = null)
{
    /// <summary>Whether it is an approximation scheme, which runs only on request.</summary>
    public bool IsScheme { get; init; }

    public string Name => Info.Name;

    public bool AppliesTo(TickModel model) => Needs.All(trait => trait.Holds(model));
}
