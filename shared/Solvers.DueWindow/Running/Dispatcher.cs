using Solvers.Core;
using Solvers.DueWindow.Bounds;
using Solvers.DueWindow.General;
using Solvers.DueWindow.Model;
using Solvers.DueWindow.Planning;

namespace Solvers.DueWindow.Running;

/// <summary>Starts a run, falls back where a table does not fit, and hands each later part to its algorithm.</summary>
internal static class Dispatcher
{
    /// <summary>A programme of less work just runs: nothing done first could save much.</summary>
    private const double Quick = 1e5;

    /// <summary>The most work spent on the search before a longer programme starts.</summary>
    private const double LongestWarmUp = 1e6;

    /// <summary>Past this work, the search beats a hash table so reliably that the table runs only on request.</summary>
    private const double LongestSparse = 2e7;

    /// <summary>How far the guess at a hash table's work may be too high.</summary>
    private const double SparseDoubt = 100;

    public static PartOutcome Solve(Session session, Part part)
    {
        if (part.IsWhole)
            return Explained(session.Model.Clock, Start(session, Methods.Named(session.Context.Algorithm.Name)));
        return part.Kind == TaskRunner.Kind ? RunTasks(session, part) : new Search(session, SearchPart.Decode(part)).Run();
    }

    private static PartOutcome Start(Session session, Method method)
    {
        session.RaiseBound(0);
        var programme = method.Create?.Invoke(session);
        if (programme?.Sizing == Sizing.Direct)
            return RunTasks(session, TaskRunner.Whole(session, method));

        Construction.Offer(session);
        session.RaiseBound(FluidBound.Of(session.Model, session.Sides));
        if (programme is null)
            return new Search(session, method == Methods.LocalSearch ? SearchPart.Annealing : SearchPart.Whole).Run();

        var requested = session.Context.Options.Algorithm is not null || method.IsScheme;
        var obstacle = Obstacle(session, programme, requested);
        var subsets = new SubsetTable(session);
        var subsetsFit = Obstacle(session, subsets, requested: false) is null;
        if (obstacle is null && !requested && subsetsFit && programme.Demand.Work > Math.Max(Quick, 4 * subsets.Demand.Work))
            obstacle = "would be slower here than trying every set of jobs";
        if (obstacle is null)
            return Launch(session, method, programme, requested);
        return subsetsFit && subsets.Demand.Work < LongestSparse
            ? Replace(method, obstacle, Methods.Subsets, Launch(session, Methods.Subsets, subsets, requested: false))
            : SearchInstead(session, method, obstacle);
    }

    /// <summary>
    /// Runs a programme, after a search that gives it a first bound and, unless it was asked for, may settle the matter.
    /// </summary>
    private static PartOutcome Launch(Session session, Method method, Programme programme, bool requested)
    {
        var work = programme.Demand.Work;
        var withTree = !requested && work > 5 * Quick;
        if (withTree || (programme.Tasks > 1 && work > Quick / 10))
        {
            var search = new Search(session, withTree ? SearchPart.Whole : SearchPart.Annealing);
            search.WarmUp(Math.Min(withTree ? work / 4 : work / 20, withTree ? LongestWarmUp : Quick));
            if (withTree && session.IsProved)
                return Replace(method, "would have been slower", Methods.BranchAndBound, PartOutcome.Closed(session.LowerBound));
        }

        return RunTasks(session, TaskRunner.Whole(session, method));
    }

    private static PartOutcome RunTasks(Session session, Part part) =>
        TaskRunner.Run(session, part) ?? SearchInstead(session, TaskRunner.MethodOf(part), "outgrew its memory");

    private static PartOutcome SearchInstead(Session session, Method planned, string reason) =>
        Replace(planned, reason, Methods.BranchAndBound, new Search(session, SearchPart.Whole).Run());

    /// <summary>Why a programme should not start, if there is a reason.</summary>
    private static string? Obstacle(Session session, Programme programme, bool requested)
    {
        var (budget, (work, bytes)) = (session.Budget, programme.Demand);
        if (!(bytes <= budget.MemoryBytes))
            return $"would need more than the {budget.MemoryBytes >> 20} MB of memory allowed";

        // Threads multiply the time, but not a limit on the work.
        var threads = Math.Min(Math.Min(budget.Threads, programme.Tasks), budget.MemoryBytes / Math.Max(1, bytes));
        var allowed = budget.RemainingWork * (budget.Work < long.MaxValue ? 1 : threads);
        if (programme.Sizing == Sizing.Sparse)
            allowed = requested ? allowed * SparseDoubt : Math.Min(allowed / 2, LongestSparse);
        return work <= allowed ? null : "would take too long";
    }

    private static PartOutcome Replace(Method planned, string reason, Method other, PartOutcome outcome) => outcome with
    {
        Algorithm = outcome.Algorithm ?? other.Info,
        Notes = [$"{planned.Name} {reason}, so {other.Name} took its place.", .. outcome.Notes],
    };

    private static PartOutcome Explained(Clock clock, PartOutcome outcome)
    {
        var note = $"The times have too many digits to count exactly, so they were rounded to steps of {clock.Tick.Value:G3}. "
            + "The bound allows for that. Fewer decimals make proofs quicker.";
        return clock.Rounding == Rounding.None ? outcome : outcome with { Notes = [.. outcome.Notes, note] };
    }
}
