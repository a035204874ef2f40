using Solvers.Core;
using Solvers.DueWindow.FlatCosts;
using Solvers.DueWindow.General;
using Solvers.DueWindow.Model;

namespace Solvers.DueWindow.Planning;

/// <summary>Chooses the algorithm from the data and the options.</summary>
internal static class Planner
{
    /// <summary>The work up to which trying every set of jobs is simply the quickest way.</summary>
    private const double QuickSubsets = 1e5;

    public static SolvePlan Choose(DueWindowInstance instance, SolveOptions options)
    {
        var model = new TickModel(instance);
        var method = options.Algorithm is { } name
            ? Requested(model, Methods.Named(name))
            : Best(model, options.Epsilon is not null);
        var why = options.Algorithm is not null ? $"{method.Name} was asked for."
            : method.Needs.Length > 0 ? $"The instance has {List(method.Needs)}."
            : method == Methods.Subsets ? "The instance fits no special case, but is small enough to try every set of jobs."
            : "The instance fits no special case, so it gets a local search and a tree of lower bounds.";
        if (options.Epsilon is not null && !method.IsScheme)
            why += " Epsilon is not used, because this is no approximation scheme.";
        return new SolvePlan(method.Info, why, model.Machines > 1 ? DueWindowFamily.ParallelQueue : DueWindowFamily.ProblemName);
    }

    private static Method Best(TickModel model, bool approximate)
    {
        var method = Methods.All.FirstOrDefault(each => approximate && each.IsScheme && each.AppliesTo(model))
            ?? Methods.All.First(each => !each.IsScheme && each.AppliesTo(model));
        return method == Methods.KnapsackByTime && KnapsackByValue.IsSmaller(model) ? Methods.KnapsackByValue
            : method == Methods.Subsets && SubsetTable.DemandOf(model).Work > QuickSubsets ? Methods.BranchAndBound
            : method;
    }

    private static Method Requested(TickModel model, Method method)
    {
        Trait[] missing = [.. method.Needs.Where(trait => !trait.Holds(model))];
        return missing.Length == 0 ? method : throw new InvalidInputException(
            "algorithm",
            $"{method.Name} does not apply: it needs {List(missing)}. "
                + $"Leave the option out, and {Best(model, approximate: false).Name} will run.");
    }

    private static string List(Trait[] traits) => string.Join("; ", traits.Select(trait => trait.Phrase));
}
