using Solvers.Core;
using Solvers.DueWindow.Algorithms.BranchAndBound;
using Solvers.DueWindow.Algorithms.Shared;
using Solvers.DueWindow.Algorithms.TimePricing;
using Solvers.DueWindow.Model;

namespace Solvers.DueWindow.Algorithms.Running;

/// <summary>Starts a run, falls back where a table does not fit, and hands each later part to its algorithm.</summary>
internal static class PartDispatcher
{
    /// <summary>
    /// A table's work grows with the ticks, and the tree's with the jobs, so a few jobs on a fine grid go to the tree sooner.
    /// </summary>
    private const double WorthATreePerJob = 2e4;

    /// <summary>A special table keeps its place unless it is this many times the work of trying every set of jobs.</summary>
    private const double SubsetsAdvantage = 4;

    /// <summary>Past this work the tree is tried first, since it often settles the matter sooner.</summary>
    private const double WorthATree = 5 * Quick;

    /// <summary>Past this work a good schedule pays for itself, by closing tasks unopened.</summary>
    private const double WorthAnnealing = Quick / 10;

    /// <summary>The tree's trial takes this fraction of the table's work, so that a failed one costs little.</summary>
    private const double TreeShare = 4;

    /// <summary>The same for annealing alone, which has less to gain.</summary>
    private const double AnnealingShare = 20;

    /// <summary>A programme of less work just runs: nothing done first could save much.</summary>
    private const double Quick = 1e5;

    /// <summary>The most work spent on the search before a longer programme starts.</summary>
    private const double LongestWarmUp = 1e6;

    /// <summary>Past this work, the search beats a hash table so reliably that the table runs only on request.</summary>
    private const double LongestSparse = 2e7;

    /// <summary>How far the guess at a hash table's work may be too high.</summary>
    private const double SparseDoubt = 100;

    /// <summary>Each later slice builds the model, sorts the jobs and reads the best schedule again.</summary>
    private const double SetUpWorkPerJob = 3;

    public static PartOutcome Solve(TickContext context, Part part)
    {
        if (part.IsWhole || IsOnOtherTicks(context, part))
            return Explained(context.Model.Clock, Start(context, DueWindowAlgorithms.Named(context.Algorithm.Name)));
        context.Spend(SetUpWorkPerJob * context.Model.Jobs);
        return part.Kind == TaskPart.Kind
            ? RunTasks(context, part)
            : new AnytimeSearch(context, SearchPart.Decode(part, context.Model.SunkCost)).Run();
    }

    /// <summary>
    /// Parts of version 1 rounded the widths the other way. Their numbers would name other widths now, so the search starts over,
    /// with the best schedule and bound that the run has.
    /// </summary>
    private static bool IsOnOtherTicks(TickContext context, Part part)
    {
        using var reader = (part.Kind == TaskPart.Kind ? TaskPart.Codec : SearchPart.Codec).Open(part.Data);
        return reader.Version == 1 && context.Model.Clock.Rounding != Rounding.None;
    }

    private static PartOutcome Start(TickContext context, DueWindowAlgorithm algorithm)
    {
        context.RaiseBound(0);
        var programme = algorithm.Create?.Invoke(context);
        if (programme?.Sizing == Sizing.Direct)
            return RunTasks(context, TaskRunner.Whole(context, algorithm));

        GreedyConstruction.Offer(context);
        context.RaiseBound(FluidBound.Of(context.Model, context.Orders));
        var requested = context.Options.Algorithm is not null || algorithm.IsScheme;
        var isOpenEnded = !requested || algorithm == DueWindowAlgorithms.BranchAndBound;
        if (isOpenEnded && LongJobRelaxation.Apply(context) is { } relaxed && context.IsProved)
        {
            return PartOutcome.Closed(context.LowerBound) with
            {
                Algorithm = DueWindowAlgorithms.Named(relaxed.Algorithm).Info,
                Notes = [$"Some jobs dwarf all others, so {relaxed.Algorithm} proved this on a copy with them cut short."],
            };
        }

        if (programme is null)
        {
            return algorithm == DueWindowAlgorithms.LocalSearch
                ? new AnytimeSearch(context, SearchPart.Annealing).Run()
                : Search(context);
        }

        var obstacle = Obstacle(context, programme, requested);
        var subsets = new Subsets(context);
        var subsetsFit = Obstacle(context, subsets, requested: false) is null;
        var subsetsAreQuicker =
            subsetsFit && programme.Demand.FullWork > Math.Max(Quick, SubsetsAdvantage * subsets.Demand.FullWork);
        if (obstacle is null && !requested && subsetsAreQuicker)
            obstacle = "would be slower here than trying every set of jobs";
        if (obstacle is null)
            return Launch(context, algorithm, programme, requested);
        if (!subsetsFit || subsets.Demand.FullWork >= LongestSparse)
            return SearchInstead(context, algorithm, obstacle);
        var outcome = Launch(context, DueWindowAlgorithms.Subsets, subsets, requested: false);
        return Replace(algorithm, obstacle, DueWindowAlgorithms.Subsets, outcome);
    }

    /// <summary>
    /// Runs a programme, after a search that gives it a first bound and, unless it was asked for, may settle the matter.
    /// </summary>
    private static PartOutcome Launch(
        TickContext context, DueWindowAlgorithm algorithm, TaskedAlgorithm programme, bool requested)
    {
        var work = programme.Demand.FullWork;
        var withTree = !requested && work > Math.Min(WorthATree, WorthATreePerJob * context.Model.Jobs);
        if (withTree || (programme.Tasks > 1 && work > WorthAnnealing))
        {
            var search = new AnytimeSearch(context, withTree ? SearchPart.Whole : SearchPart.Annealing);
            search.WarmUp(withTree ? Math.Min(work / TreeShare, LongestWarmUp) : Math.Min(work / AnnealingShare, Quick));
            if (withTree && context.IsProved)
            {
                var proof = PartOutcome.Closed(context.LowerBound);
                return Replace(algorithm, "would have been slower", DueWindowAlgorithms.BranchAndBound, proof);
            }
        }

        return RunTasks(context, TaskRunner.Whole(context, algorithm));
    }

    private static PartOutcome RunTasks(TickContext context, Part part) =>
        TaskRunner.Run(context, part) ?? SearchInstead(context, TaskPart.Decode(part).Algorithm, "outgrew its memory");

    private static PartOutcome SearchInstead(TickContext context, DueWindowAlgorithm planned, string reason) =>
        Replace(planned, reason, DueWindowAlgorithms.BranchAndBound, Search(context));

    /// <summary>The method for any instance. Where it pays, the prices of time give it a bound, a schedule and a start.</summary>
    private static PartOutcome Search(TickContext context)
    {
        var root = Subproblem.Root;
        if (TimePriceRelaxation.Suits(context.Model, treeIsExact: AnytimeSearch.FactorFor(context) == 1))
            root = root with { Multipliers = Subproblem.Narrowed(TimePriceRelaxation.Apply(context)) };
        return new AnytimeSearch(context, SearchPart.Whole with { Nodes = [root] }).Run();
    }

    /// <summary>Why a programme should not start, if there is a reason.</summary>
    private static string? Obstacle(TickContext context, TaskedAlgorithm programme, bool requested)
    {
        var budget = context.Budget;
        var demand = programme.Demand;
        var bytes = demand.Bytes;
        if (!(bytes <= budget.MemoryBytes))
            return $"would need more than the {budget.MemoryBytes >> 20} MB of memory allowed";

        // Threads multiply the time, but not a limit on the work.
        var threads = Math.Min(Math.Min(budget.Threads, programme.Tasks), budget.MemoryBytes / Math.Max(1, bytes));
        var work = requested && programme.Tasks > 1 ? context.RunWork : budget.RemainingWork;
        var allowed = work * (budget.Work < long.MaxValue ? 1 : threads);
        if (programme.Sizing == Sizing.Sparse)
            allowed = requested ? allowed * SparseDoubt : Math.Min(allowed / 2, LongestSparse);
        return demand.FullWork <= allowed ? null : "would take too long";
    }

    private static PartOutcome Replace(
        DueWindowAlgorithm planned, string reason, DueWindowAlgorithm other, PartOutcome outcome) => outcome with
        {
            Algorithm = outcome.Algorithm ?? other.Info,
            Notes = [$"{planned.Name} {reason}, so {other.Name} took its place.", .. outcome.Notes],
        };

    private static PartOutcome Explained(TickLength clock, PartOutcome outcome)
    {
        var note = $"The times have too many digits to count exactly, so they were rounded to steps of {clock.Tick.Value:G3}. "
            + "The bound allows for that. Fewer decimals make proofs quicker.";
        return clock.Rounding == Rounding.None ? outcome : outcome with { Notes = [.. outcome.Notes, note] };
    }
}
