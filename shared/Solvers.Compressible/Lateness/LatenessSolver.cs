using Solvers.Core;
using Solvers.Core.Resources;

namespace Solvers.Compressible.Lateness;

/// <summary>The maximum lateness, and the makespan, which is the same problem backwards in time with due date −release.</summary>
internal sealed class LatenessSolver(CompressibleInstance instance) : ObjectiveSolver(instance)
{
    private static readonly AlgorithmInfo BestCompressionFirst = new(
        "best-compression-first",
        "1 | prec, p = a − cu | Cmax",
        "The makespan without releases: Janiak's Procedure 1. Optimal, O(n log n).");

    private static readonly AlgorithmInfo EarliestRelease = new(
        "earliest-release",
        "1 | prec, r, p = a − cu | Cmax",
        "The makespan with releases: Janiak's Procedure 2. Optimal, O(n log n).");

    private static readonly AlgorithmInfo EarliestDue = new(
        "earliest-due-date",
        "1 | prec, p = a − cu | Lmax",
        "The maximum lateness: Janiak's Procedure 2, backwards in time. Optimal, O(n log n).");

    private readonly double[] _releases = [.. instance.Jobs.Select(job => job.Release ?? 0)];

    public static IReadOnlyList<AlgorithmInfo> Algorithms { get; } = [BestCompressionFirst, EarliestRelease, EarliestDue];

    private bool IsMakespan => Instance.Objective == CompressibleObjective.Makespan;

    private bool HasReleases => _releases.AsSpan().ContainsAnyExcept(0);

    public override Case[] Cases() => IsMakespan
        ?
        [
            new(BestCompressionFirst, "no job has a release, so the order does not affect the makespan", () => !HasReleases),
            new(EarliestRelease, "jobs have releases", () => true),
        ]
        : [new(EarliestDue, "the objective is the maximum lateness", () => true)];

    public override PartOutcome Solve(Part part, SolveContext context)
    {
        var (order, filling) = context.Algorithm == BestCompressionFirst ? AnyOrder() : ByDates();
        context.Incumbent.Offer(Jobs.ToSchedule(order, filling.Allocate(Budget), _releases));
        return PartOutcome.Closed(context.Incumbent.Objective);
    }

    public override TradeoffCurve Tradeoff(Meter meter) =>
        new Polyline(ByDates().Filling.Corners()).ToCurve(IsMakespan ? "makespan" : "max-lateness");

    private (int[] Order, Filling Filling) AnyOrder()
    {
        int[] order = [.. Enumerable.Range(0, Jobs.Count)];
        return (Jobs.Precedences?.Delay(order) ?? order, new Filling(order.Sum(Jobs.Shortest), Jobs.Compression, Jobs.Cap));
    }

    private (int[] Order, Filling Filling) ByDates()
    {
        double[] dues = IsMakespan
            ? [.. _releases.Select(release => -release)]
            : [.. Instance.Jobs.Select(job => job.Due!.Value)];
        var order = EarliestDueDate.Order(dues, IsMakespan ? Jobs.Precedences?.Reversed : Jobs.Precedences);
        var filling = EarliestDueDate.Fill(Jobs, order, dues);
        if (IsMakespan)
            Array.Reverse(order);
        return (order, filling);
    }
}
