using Solvers.Core;
using Solvers.SingleMachine;

namespace Solvers.Compressible.Algorithms;

/// <summary>The maximum lateness, and the makespan, which is the same problem backwards in time with due date −release.</summary>
internal sealed class LatenessSolver(CompressibleInstance instance) : ObjectiveSolver(instance)
{
    private readonly double[] _releases = [.. instance.Jobs.Select(job => job.Release ?? 0)];

    public static IReadOnlyList<AlgorithmInfo> Algorithms { get; } =
        [BestCompressionFirst.Info, EarliestRelease.Info, EarliestDueDate.Info];

    private bool IsMakespan => Instance.Objective == CompressibleObjective.Makespan;

    private bool HasReleases => _releases.AsSpan().ContainsAnyExcept(0);

    public override Candidate[] Candidates()
    {
        if (!IsMakespan)
            return [Candidate.When(EarliestDueDate.Info, "the objective is the maximum lateness", () => true)];
        return
        [
            Candidate.When(
                BestCompressionFirst.Info, "no job has a release, so the order does not affect the makespan", () => !HasReleases),
            Candidate.When(EarliestRelease.Info, "jobs have releases", () => true),
        ];
    }

    public override PartOutcome Solve(Part part, SolveContext context)
    {
        var (order, filling) = context.Algorithm == BestCompressionFirst.Info ? BestCompressionFirst.Solve(Jobs) : ByDates();
        context.Incumbent.Offer(Jobs.ToSchedule(order, filling.Allocate(Budget), _releases));
        return PartOutcome.Closed(context.Incumbent.Objective);
    }

    public override TradeoffCurve Tradeoff(TradeoffStage stage) =>
        new Polyline(ByDates().Filling.Corners()).ToCurve(IsMakespan ? "makespan" : "max-lateness");

    private (int[] Order, Filling Filling) ByDates()
    {
        if (IsMakespan)
            return EarliestRelease.Solve(Jobs, _releases);
        double[] dues = [.. Instance.Jobs.Select(job => job.Due!.Value)];
        var order = EarliestDueDate.Order(dues, Jobs.Precedences);
        return (order, EarliestDueDate.Fill(Jobs, order, dues));
    }
}
