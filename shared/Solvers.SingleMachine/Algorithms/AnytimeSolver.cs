using Solvers.Core;
using Solvers.Core.Toolkit;

namespace Solvers.SingleMachine;

/// <summary>An exact method. It returns null if it is out of reach within the meter and the memory.</summary>
/// <param name="order">The best order known.</param>
/// <param name="checkpoint">The data of a part that the method handed back earlier; empty at first.</param>
/// <param name="meter">What it may spend.</param>
internal delegate PartOutcome? Proof(int[] order, byte[] checkpoint, WorkMeter meter);

/// <summary>
/// The stages of every hard one-machine problem: a first schedule and bound, a short local search, the exact method,
/// and, if that is out of reach, local search for the rest of the time. A slice may end between any two.
/// </summary>
internal sealed class AnytimeSolver(OrderProblem problem, SolveContext context, AlgorithmInfo localSearch, Proof? proof)
{
    /// <summary>
    /// The first search gets about n descents of n² steps while that is cheap, and from 20 to 500 milliseconds.
    /// </summary>
    private const double WarmUpFactor = 300;
    private const double LeastWarmUpSteps = 2e7;
    private const double MostWarmUpSteps = 5e8;

    /// <summary>What it takes for each job to check a schedule.</summary>
    private const double CheckSecondsPerJob = 1e-6;

    public const string ProofKind = "proof";
    private const string SearchKind = "search";
    private const int FewestJobsForHelpers = 16;

    private static readonly PartCodec SearchCodec = new(Version: 1, VersionBytes: 0);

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
        {
            using var reader = SearchCodec.Open(part.Data);
            return Search(order, state: reader.ReadUInt64(), stall: reader.ReadInt64());
        }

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

    /// <summary>Stops early enough to check one more schedule.</summary>
    private WorkMeter NewMeter(Func<bool> shouldStop) =>
        WorkMeter.InSteps(_budget, () => shouldStop() || _budget.Seconds - _budget.ElapsedSeconds < _count * CheckSecondsPerJob);

    private int[] Begin(WorkMeter meter)
    {
        var order = problem.Construct(meter.Share(meter.Remaining / 3));
        if (_incumbent.IsProved || problem.Refusal is not null)
            return order;
        var most = problem.ProofFindsOrders ? LeastWarmUpSteps : MostWarmUpSteps;
        var wanted = Math.Clamp(WarmUpFactor * _count * _count, LeastWarmUpSteps, most);
        var useful = Math.Min(WarmUpFactor * Math.Pow(_count, 3), wanted);

        // Nine tenths are kept for the exact method.
        var steps = Math.Min(meter.Remaining / 10, useful);
        var search = new IteratedLocalSearch(problem, new SeededRandom(context.Options.Seed));
        return search.Run(context.Options.StartFrom is null ? order : problem.BestOrder() ?? order, meter.Share(steps));
    }

    /// <summary>
    /// The exact methods use one thread, so any others look for better schedules meanwhile, which it prunes by.
    /// </summary>
    private PartOutcome? Prove(Proof method, int[] order, byte[] checkpoint, ulong seed, WorkMeter meter)
    {
        PartOutcome? outcome = null;
        var done = false;
        Crew.Run(_count < FewestJobsForHelpers ? 1 : _budget.Threads, (member, failed) =>
        {
            if (member > 0)
            {
                var helper = new IteratedLocalSearch(problem, new SeededRandom(seed + (ulong)member));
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
            .Select(_ => new IteratedLocalSearch(problem, new SeededRandom(random.NextBits())) { Stall = stall }).ToArray();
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
        var data = SearchCodec.Write(writer =>
        {
            writer.Write(state);
            writer.Write(stall);
        });
        return new Part(SearchKind, data, null);
    }
}
