using Solvers.Core;
using Solvers.DueWindow.Input;
using Solvers.DueWindow.Planning;
using Solvers.DueWindow.Running;

namespace Solvers.DueWindow;

/// <summary>Scheduling around a common due window, on one machine or on several in parallel.</summary>
public sealed class DueWindowFamily : Family<DueWindowInstance>
{
    internal const string ProblemName = "due-window";
    internal const string ParallelQueue = "due-window-parallel";

    /// <inheritdoc/>
    public override string Name => ProblemName;

    /// <inheritdoc/>
    public override IReadOnlyList<AlgorithmInfo> Algorithms { get; } = [.. Methods.All.Select(method => method.Info)];

    /// <inheritdoc/>
    public override IReadOnlyList<string> Queues { get; } = [ProblemName, ParallelQueue];

    /// <inheritdoc/>
    protected override DueWindowInstance ReadInstance(FieldReader fields) => InstanceReader.Read(fields);

    /// <inheritdoc/>
    protected override void ValidateInstance(DueWindowInstance instance, FaultList faults) =>
        Validator.Validate(instance, faults);

    /// <inheritdoc/>
    protected override InstanceOutline OutlineOf(DueWindowInstance instance) => DueWindowOutline.Of(instance);

    /// <inheritdoc/>
    protected override CheckReport CheckSchedule(DueWindowInstance instance, Schedule schedule) =>
        Checker.Check(instance, schedule);

    /// <inheritdoc/>
    protected override SolvePlan ChoosePlan(DueWindowInstance instance, SolveOptions options) =>
        Planner.Choose(instance, options);

    /// <inheritdoc/>
    protected override PartOutcome SolvePart(DueWindowInstance instance, Part part, SolveContext context) =>
        Dispatcher.Solve(new Session(instance, context), part);
}
