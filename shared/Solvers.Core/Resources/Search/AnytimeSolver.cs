using System.Buffers.Binary;
using Solvers.Core.Toolkit;

namespace Solvers.Core.Resources;

/// <summary>An exact method. It returns null if it is out of reach within the meter and the memory.</summary>
/// <param name="order">The best order known.</param>
/// <param name="checkpoint">The data of a part that the method handed back earlier; empty at first.</param>
/// <param name="meter">What it may spend.</param>
internal delegate PartOutcome? Proof(int[] order, byte[] checkpoint, Meter meter);

/// <summary>
/// The stages of every hard one-machine problem: a first schedule and bound, a short local search, the exact method,
/// and, if that is out of reach, local search for the rest of the time. A slice may end between any two.
/// </summary>
internal sealed class AnytimeSolver(OrderProblem problem, SolveContext context, AlgorithmInfo localSearch, Proof? proof)
{
    public const string ProofKind = "proof";
    private const string SearchKind = "search";
    private const int FewestJobsForHelpers = 16;

    private readonly Budget _budget = context.Budget;
    private readonly Incumbent _incumbent = context.Incumbent;
    private readonly int _count = problem.Jobs.Count;

    private PartOutcome Bounded => PartOutcome.Closed(Math.Clamp(_incumbent.LowerBound, 0, Math.Max(0, _incumbent.Objective)));

    public PartOutcome Solve(Part part)
    {
        var meter = NewMeter(() => false);
        var order = (part.IsWhole ? null : problem.BestOrder()) ?? Begin(meter);
        if (problem.Refusal is { } refusal && _incumbent.Best is null)
            return refusal;
        if (_incumbent.IsProved)
            return Bounded;
        if (part.Kind == SearchKind)
            return Search(
                order,
                BinaryPrimitives.ReadUInt64LittleEndian(part.Data),
                BinaryPrimitives.ReadInt64LittleEndian(part.Data.AsSpan(8)));

        var seed = new SeededRandom(context.Options.Seed, 1).NextBits();
        if (proof is null)
            return Search(order, seed, 0);
        if (part.IsWhole && _budget.ShouldYield)
            return new PartOutcome(double.PositiveInfinity, [new Part(ProofKind, [], Bounded.ClosedBound)]);
        return Prove(proof, order, part.Data, seed, meter) ?? Search(problem.BestOrder() ?? order, seed, 0) with
        {
            Algorithm = localSearch,
            Notes =
            [
                $"{context.Algorithm.Name} cannot finish {_count} jobs within the time and memory allowed, "
                    + "so the schedule comes from local search.",
            ],
        };
    }

    /// <summary>Stops early enough to check one more schedule, which takes about a microsecond a job.</summary>
    private Meter NewMeter(Func<bool> shouldStop) =>
        new(_budget, () => shouldStop() || _budget.Seconds - _budget.ElapsedSeconds < _count * 1e-6);

    private int[] Begin(Meter meter)
    {
        var order = problem.Construct(meter.Share(meter.StepsLeft / 3));
        if (_incumbent.IsProved || problem.Refusal is not null)
            return order;
        var steps = Math.Min(
            meter.StepsLeft / 10, Math.Min(300 * Math.Pow(_count, 3), Math.Clamp(300.0 * _count * _count, 2e7, 5e8)));
        var search = new IteratedSearch(problem, new SeededRandom(context.Options.Seed));
        return search.Run(context.Options.StartFrom is null ? order : problem.BestOrder() ?? order, meter.Share(steps));
    }

    /// <summary>
    /// The exact methods use one thread, so any others look for better schedules meanwhile, which it prunes by.
    /// </summary>
    private PartOutcome? Prove(Proof method, int[] order, byte[] checkpoint, ulong seed, Meter meter)
    {
        PartOutcome? outcome = null;
        var done = false;
        Crew.Run(_count < FewestJobsForHelpers ? 1 : _budget.Threads, (member, failed) =>
        {
            if (member > 0)
            {
                var helper = new IteratedSearch(problem, new SeededRandom(seed + (ulong)member));
                helper.Run(order, NewMeter(() => Volatile.Read(ref done) || failed.IsCancellationRequested));
                return;
            }

            outcome = method(order, checkpoint, meter);
            Volatile.Write(ref done, true);
        });
        return outcome ?? (_incumbent.IsProved ? Bounded : null);
    }

    private PartOutcome Search(int[] order, ulong state, long stall)
    {
        var random = new SeededRandom(state);
        var searches = Enumerable.Range(0, _budget.Threads)
            .Select(_ => new IteratedSearch(problem, new SeededRandom(random.NextBits())) { Stall = stall }).ToArray();
        Crew.Run(searches.Length, (member, failed) =>
            searches[member].Run(order, NewMeter(() => _budget.ShouldYield || failed.IsCancellationRequested)));
        if (_incumbent.IsProved || searches.All(search => search.HasGivenUp) || !_budget.ShouldYield)
            return Bounded;
        var stalled = searches.Min(search => search.Stall) + 1;
        return Bounded with
        {
            Open = [.. Enumerable.Range(0, context.SplitInto).Select(_ => SearchPart(random.NextBits(), stalled))],
        };
    }

    private static Part SearchPart(ulong state, long stall)
    {
        var data = new byte[16];
        BinaryPrimitives.WriteUInt64LittleEndian(data, state);
        BinaryPrimitives.WriteInt64LittleEndian(data.AsSpan(8), stall);
        return new Part(SearchKind, data, null);
    }
}
