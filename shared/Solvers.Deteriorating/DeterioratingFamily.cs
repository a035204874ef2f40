using Solvers.Core;
using Solvers.Core.Resources;
using Solvers.Deteriorating.Resource;
using Solvers.Deteriorating.Tardiness;

namespace Solvers.Deteriorating;

/// <summary>One machine with jobs that take longer the later they start, and perhaps a resource that shortens them.</summary>
public sealed class DeterioratingFamily : Family<DeterioratingInstance>
{
    internal const string ProblemName = "deteriorating";

    internal static AlgorithmInfo LocalSearch { get; } = new(
        "local-search",
        "1 | p = a + bS − cu | any",
        "Any data and size. Iterated local search with a lower bound; optimal only if the two meet.");

    /// <inheritdoc/>
    public override string Name => ProblemName;

    /// <inheritdoc/>
    public override IReadOnlyList<AlgorithmInfo> Algorithms { get; } =
        [.. TardinessSolver.Algorithms, .. ResourceSolver.Algorithms, LocalSearch];

    /// <inheritdoc/>
    public override bool HasTradeoff => true;

    /// <inheritdoc/>
    protected override DeterioratingInstance ReadInstance(FieldReader fields) => new()
    {
        Objective = fields.Choice<DeterioratingObjective>("objective") ?? DeterioratingObjective.Makespan,
        Start = fields.Number("start") ?? 0,
        Budget = fields.Number("budget"),
        Limit = fields.Nested("limit", limit => new DeterioratingLimit
        {
            Makespan = limit.Number("makespan"),
            TotalCompletion = limit.Number("totalCompletion"),
        }),
        Jobs = fields.List("jobs", job => new DeterioratingJob
        {
            Id = job.Text("id"),
            Duration = job.Number("duration") ?? 0,
            Growth = job.Number("growth") ?? 0,
            Compression = job.Number("compression") ?? 0,
            MaxResource = job.Number("maxResource") ?? 0,
            Due = job.Number("due"),
        }),
    };

    /// <inheritdoc/>
    protected override void ValidateInstance(DeterioratingInstance instance, FaultList faults) =>
        DeterioratingValidator.Validate(instance, faults);

    /// <inheritdoc/>
    protected override InstanceOutline OutlineOf(DeterioratingInstance instance) => DeterioratingOutline.Of(instance);

    /// <inheritdoc/>
    protected override CheckReport CheckSchedule(DeterioratingInstance instance, Schedule schedule) =>
        DeterioratingChecker.Check(instance, schedule);

    /// <inheritdoc/>
    protected override SolvePlan ChoosePlan(DeterioratingInstance instance, SolveOptions options)
    {
        if (instance.Objective != DeterioratingObjective.TotalTardiness)
            return Case.Choose(new ResourceSolver(instance).Cases(), options, Name);
        if (options.Tradeoff)
            throw new InvalidInputException(
                "tradeoff", "total-tardiness has no resource to trade against. Solve it instead, or choose another objective.");
        return Case.Choose(new TardinessSolver(instance).Cases(), options, Name);
    }

    /// <inheritdoc/>
    protected override PartOutcome SolvePart(DeterioratingInstance instance, Part part, SolveContext context) =>
        instance.Objective == DeterioratingObjective.TotalTardiness
            ? new TardinessSolver(instance).Solve(part, context)
            : new ResourceSolver(instance).Solve(part, context);
}
