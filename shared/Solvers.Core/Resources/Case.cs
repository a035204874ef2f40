namespace Solvers.Core.Resources;

/// <summary>An algorithm for an instance's objective, with the condition under which it applies.</summary>
/// <param name="Algorithm">The algorithm.</param>
/// <param name="Condition">The condition, as a clause that can follow "because" and "only if".</param>
/// <param name="Holds">Tests the condition, which may take a sort.</param>
/// <param name="IsPreferred">Whether to choose it unasked, where it applies and no earlier case does.</param>
internal sealed record Case(AlgorithmInfo Algorithm, string Condition, Func<bool> Holds, bool IsPreferred = true)
{
    /// <summary>The case that the user asked for, or else the first that is preferred and applies.</summary>
    /// <exception cref="InvalidInputException">The algorithm asked for does not apply.</exception>
    public static SolvePlan Choose(IReadOnlyList<Case> cases, SolveOptions options, string queue)
    {
        if (options.Algorithm is not { } name)
        {
            var chosen = cases.First(candidate => candidate.IsPreferred && candidate.Holds());
            return new SolvePlan(chosen.Algorithm, $"Chose {chosen.Algorithm.Name} because {chosen.Condition}.", queue);
        }

        var asked = cases.FirstOrDefault(candidate => candidate.Algorithm.Name == name);
        if (asked?.Holds() == true)
            return new SolvePlan(asked.Algorithm, $"{name} was asked for.", queue);
        var others = string.Join(", ", cases.Where(candidate => candidate.Holds()).Select(candidate => candidate.Algorithm.Name));
        var why = asked is null ? "is for another objective" : $"applies only if {asked.Condition}";
        throw new InvalidInputException("algorithm", $"{name} {why}. Leave it out, or use one of: {others}.");
    }
}
