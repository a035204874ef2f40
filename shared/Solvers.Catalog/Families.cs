using Solvers.Core;

namespace Solvers.Catalog;

/// <summary>The one list of problem families. No service knows a family by name.</summary>
public static class Families
{
    /// <summary>Every family.</summary>
    public static IReadOnlyList<Family> All { get; } =
    [
        new JobShop.JobShopFamily(),
        new DueWindow.DueWindowFamily(),
        new Deteriorating.DeterioratingFamily(),
        new Compressible.CompressibleFamily(),
    ];

    /// <summary>Every queue that a worker can serve.</summary>
    public static IReadOnlyList<string> Queues { get; } = [.. All.SelectMany(family => family.Queues)];

    /// <summary>The family that an instance's <c>problem</c> field names.</summary>
    /// <exception cref="InvalidInputException">There is no such family.</exception>
    public static Family Named(string problem) =>
        All.FirstOrDefault(family => family.Name.Equals(problem.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InvalidInputException(
            "problem", $"{Wording.Quote(problem)} is not known. {Wording.Suggest(problem, All.Select(family => family.Name))}");
}
