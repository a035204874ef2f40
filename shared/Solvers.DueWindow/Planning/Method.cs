using Solvers.Core;
using Solvers.DueWindow.Running;

namespace Solvers.DueWindow.Planning;

/// <summary>An algorithm that users can ask for.</summary>
internal sealed record Method(AlgorithmInfo Info, Func<Session, Programme>? Create);

/// <summary>Every algorithm.</summary>
internal static class Methods
{
    public static IReadOnlyList<Method> All { get; } =
        [new(new("subsets", "Q | any costs | Σ f(E) + Σ g(T) + window", "Exact for any instance with few jobs."), session => new General.SubsetTable(session))];

    public static Method Named(string name) => All.First(method => method.Info.Name == name);
}
