using Solvers.Core;
using Solvers.Core.Toolkit;

namespace Solvers.Testing;

/// <summary>
/// Solves as a farm does, without one: short slices, parts split and taken up in random order, and nothing carried from
/// one slice to the next but the part, the best schedule and the bound.
/// </summary>
public static class SlicedSolver
{
    /// <summary>
    /// Runs to a proof or to the end of the parts, and shows <c>watch</c> what became of each. Returns the result and the number
    /// of slices it took.
    /// </summary>
    public static (SolveResult Result, int Slices) Solve(
        Family family,
        Instance instance,
        SolveOptions options,
        long sliceWork,
        int workers,
        int mostSlices = 100_000,
        long mostSliceWork = long.MaxValue,
        Action<Part, PartOutcome>? watch = null)
    {
        var plan = family.Plan(instance, options);
        var random = new SeededRandom(options.Seed);
        var ledger = RunLedger.For(plan);
        List<Part> open = [Part.Whole];
        Solution? best = null;
        var slices = 0;
        for (; open.Count > 0 && !ledger.IsSettled(best?.Objective) && slices < mostSlices; slices++)
        {
            var incumbent = new Incumbent(family, instance);
            if ((best?.Schedule ?? options.StartFrom) is { } known)
                incumbent.Offer(known);
            incumbent.RaiseBound(ledger.LowerBound);
            var budget = new Budget { SliceWork = sliceWork, Work = mostSliceWork, Threads = options.Threads ?? 1 };
            var context = new SolveContext(options, plan.Algorithm, budget, incumbent)
            {
                SplitInto = Math.Max(1, workers - open.Count + 1),
            };

            var index = random.Next(open.Count);
            var outcome = family.Solve(instance, open[index], context);
            watch?.Invoke(open[index], outcome);
            open.RemoveAt(index);
            open.AddRange(outcome.Open);
            best = incumbent.Best;
            ledger = ledger.Enter(outcome, open.Select(part => part.LowerBound)).Raise(incumbent.LowerBound);
        }

        var result = ledger.Summarise(family.Name, instance.Name, best?.Objective);
        return (result with { Schedule = best?.Schedule.Entries, Window = best?.Schedule.Window }, slices);
    }
}
