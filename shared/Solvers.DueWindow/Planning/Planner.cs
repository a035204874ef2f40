using Solvers.Core;

namespace Solvers.DueWindow.Planning;

/// <summary>Chooses the algorithm.</summary>
internal static class Planner
{
    public static SolvePlan Choose(DueWindowInstance instance, SolveOptions options) => new(
        Methods.Named(options.Algorithm ?? "subsets").Info,
        "The table over sets of jobs fits any costs.",
        instance.Machines.Count > 1 ? DueWindowFamily.ParallelQueue : DueWindowFamily.ProblemName);
}
