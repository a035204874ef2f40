using Solvers.Core;
using Solvers.JobShop.Checking;
using Solvers.JobShop.Input;
using Solvers.JobShop.Model;
using Solvers.JobShop.Solving;

namespace Solvers.JobShop;

/// <summary>Job shops with releases, deadlines and extra precedences, for makespan, lateness and earliness-tardiness penalties.</summary>
public sealed class JobShopFamily : Family<JobShopInstance>
{
    private const string Notation = "J|r,deadline,prec|hmax";

    private static readonly AlgorithmInfo Default = new(
        "tabu-and-learning",
        Notation,
        "The default. A population of tabu searches finds schedules, while a search that learns from its failures raises the "
        + "lower bound and proves optima and infeasibility. Proofs take seconds up to about 15 jobs on 15 machines.");

    /// <inheritdoc/>
    public override string Name => JobShopInstance.FamilyName;

    /// <inheritdoc/>
    public override IReadOnlyList<AlgorithmInfo> Algorithms { get; } = [Default];

    /// <inheritdoc/>
    protected override JobShopInstance ReadInstance(FieldReader fields) => InstanceReader.Read(fields);

    /// <inheritdoc/>
    protected override void ValidateInstance(JobShopInstance instance, FaultList faults) => InstanceValidator.Validate(instance, faults);

    /// <inheritdoc/>
    protected override InstanceOutline OutlineOf(JobShopInstance instance) => JobShopOutline.Of(instance);

    /// <inheritdoc/>
    protected override CheckReport CheckSchedule(JobShopInstance instance, Schedule schedule) => ScheduleChecker.Check(instance, schedule);

    /// <inheritdoc/>
    protected override SolvePlan ChoosePlan(JobShopInstance instance, SolveOptions options)
    {
        var algorithm = Algorithms.FirstOrDefault(known => known.Name == options.Algorithm) ?? Default;
        var notation = instance.Objective switch
        {
            JobShopObjective.Makespan => "Cmax",
            JobShopObjective.MaxLateness => "Lmax",
            JobShopObjective.MaxTardiness => "Tmax",
            _ => "hmax",
        };
        var why = options.Algorithm is null
            ? "A job shop has no shortcut, so one search looks for schedules while another works on the proof."
            : $"The options ask for {algorithm.Name}.";
        return new SolvePlan(algorithm with { Notation = Notation.Replace("hmax", notation, StringComparison.Ordinal) }, why, Name);
    }

    /// <inheritdoc/>
    protected override PartOutcome SolvePart(JobShopInstance instance, Part part, SolveContext context) =>
        Portfolio.Solve(new Scoreboard(new Problem(instance), context), part, context);

    /// <inheritdoc/>
    protected override IReadOnlyList<string>? FindCriticalChain(JobShopInstance instance, Schedule schedule)
    {
        // Where nothing is tardy or penalised, no chain is to blame.
        var problem = new Problem(instance);
        return Timing.Of(problem, Timing.OrderOf(problem, schedule)) is { } timing
            && (timing.Objective != 0 || instance.Objective == JobShopObjective.MaxLateness)
            ? [.. timing.CriticalPath.Select(index => problem.Operations[index].Id)]
            : null;
    }
}
