using Solvers.Compressible.Completion;
using Solvers.Compressible.Lateness;
using Solvers.Compressible.MaxCost;
using Solvers.Core;
using Solvers.Core.Resources;

namespace Solvers.Compressible;

/// <summary>One machine with jobs that a limited resource, such as overtime or fuel, shortens.</summary>
public sealed class CompressibleFamily : Family<CompressibleInstance>
{
    internal const string ProblemName = "compressible";

    /// <inheritdoc/>
    public override string Name => ProblemName;

    /// <inheritdoc/>
    public override IReadOnlyList<AlgorithmInfo> Algorithms { get; } =
        [.. LatenessSolver.Algorithms, .. MaxCostSolver.Algorithms, .. CompletionSolver.Algorithms];

    /// <inheritdoc/>
    public override bool HasTradeoff => true;

    /// <inheritdoc/>
    protected override CompressibleInstance ReadInstance(FieldReader fields) => new()
    {
        Objective = fields.Choice<CompressibleObjective>("objective") ?? CompressibleObjective.Makespan,
        Budget = fields.Number("budget"),
        TardinessCost = fields.Cost("tardinessCost"),
        Jobs = fields.List("jobs", job => new CompressibleJob
        {
            Id = job.Text("id"),
            Duration = job.RequiredNumber("duration"),
            Compression = job.Number("compression") ?? 0,
            MaxResource = job.Number("maxResource") ?? 0,
            Release = job.Number("release"),
            Due = job.Number("due"),
            Weight = job.Number("weight") ?? 1,
            TardinessCost = job.Cost("tardinessCost"),
            After = job.Texts("after"),
        }),
    };

    /// <inheritdoc/>
    protected override void ValidateInstance(CompressibleInstance instance, FaultList faults) =>
        CompressibleValidator.Validate(instance, faults);

    /// <inheritdoc/>
    protected override InstanceOutline OutlineOf(CompressibleInstance instance) => CompressibleOutline.Of(instance);

    /// <inheritdoc/>
    protected override CheckReport CheckSchedule(CompressibleInstance instance, Schedule schedule) =>
        CompressibleChecker.Check(instance, schedule);

    /// <inheritdoc/>
    protected override SolvePlan ChoosePlan(CompressibleInstance instance, SolveOptions options) =>
        Case.Choose(SolverFor(instance).Cases(), options, Name);

    /// <inheritdoc/>
    protected override PartOutcome SolvePart(CompressibleInstance instance, Part part, SolveContext context)
    {
        var solver = SolverFor(instance);
        var curve = part.IsWhole && context.Options.Tradeoff ? solver.Tradeoff(TradeoffSearch.MeterFor(context.Budget)) : null;
        context.Budget.Spend(instance.Jobs.Count);
        return solver.Solve(part, context) with { Tradeoff = curve };
    }

    private static ObjectiveSolver SolverFor(CompressibleInstance instance) => instance.Objective switch
    {
        CompressibleObjective.MaxCost => new MaxCostSolver(instance),
        CompressibleObjective.TotalCompletion => new CompletionSolver(instance),
        _ => new LatenessSolver(instance),
    };
}
