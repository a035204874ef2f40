using Solvers.Compressible.Algorithms;
using Solvers.Compressible.Checking;
using Solvers.Compressible.Input;
using Solvers.Compressible.Model;
using Solvers.Core;
using Solvers.Dates;
using Solvers.SingleMachine;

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

    internal override IEnumerable<double> TimesOf(CompressibleInstance instance) => CompressibleRounding.TimesOf(instance);

    internal override CompressibleInstance WithTimes(CompressibleInstance instance, TimeReading reading) =>
        CompressibleRounding.WithTimes(instance, reading);

    internal override ProofPrecision PrecisionOf(CompressibleInstance instance) => CompressibleRounding.PrecisionOf(instance);

    /// <inheritdoc/>
    protected override CompressibleInstance ReadInstance(FieldReader fields) => CompressibleReader.Read(fields);

    /// <inheritdoc/>
    protected override void ValidateInstance(CompressibleInstance instance, FaultList faults) =>
        CompressibleValidator.Validate(instance, faults);

    /// <inheritdoc/>
    protected override InstanceOutline OutlineOf(CompressibleInstance instance) => CompressibleOutline.Of(instance);

    /// <inheritdoc/>
    protected override CheckReport CheckSchedule(CompressibleInstance instance, Schedule schedule) =>
        CompressibleChecker.Check(instance, schedule);

    /// <inheritdoc/>
    protected override Solution DetailSolution(CompressibleInstance instance, Solution solution) =>
        Clock.AddDates(instance, solution);

    /// <inheritdoc/>
    protected override SolvePlan ChoosePlan(CompressibleInstance instance, SolveOptions options) =>
        AlgorithmChoice.Choose(SolverFor(instance).Candidates(), options, Name);

    /// <inheritdoc/>
    protected override PartOutcome SolvePart(CompressibleInstance instance, Part part, SolveContext context)
    {
        var solver = SolverFor(instance);
        context.Budget.Spend(instance.Jobs.Count);
        return TradeoffStage.Solve(part, context, solver.Tradeoff, own => solver.Solve(own, context));
    }

    private static ObjectiveSolver SolverFor(CompressibleInstance instance) => instance.Objective switch
    {
        CompressibleObjective.MaxCost => new MaxCostSolver(instance),
        CompressibleObjective.TotalCompletion => new CompletionSolver(instance),
        _ => new LatenessSolver(instance),
    };
}
