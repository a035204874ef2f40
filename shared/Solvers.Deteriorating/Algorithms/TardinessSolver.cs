using Solvers.Core;
using Solvers.Deteriorating.Model;
using Solvers.SingleMachine;

namespace Solvers.Deteriorating.Algorithms;

/// <summary>Plans and solves total tardiness.</summary>
internal sealed class TardinessSolver(DeterioratingInstance instance)
{
    private const string Proportional = "duration/growth is the same for all jobs, or there is no growth";

    /// <summary>The table over dates is chosen unasked for at most this many, since it is exponential in their number.</summary>
    private const int FewDates = 4;

    /// <summary>About a second of the table. With more dates a state costs more, and the decomposition wins sooner.</summary>
    private const double MostStatesForTwoDates = 5e8;
    private const double MostStatesForMoreDates = 5e7;

    /// <summary>With more than two dates, the full table may keep a worker for this much work, which is about a second.</summary>
    private const long LongestFullTable = 1_000_000;

    /// <summary>The sizes that the exact methods settle sooner than a bound can be tuned.</summary>
    private const int QuickProportionalJobs = 120;
    private const int QuickLabelledJobs = 12;

    /// <summary>The most of the remaining work that goes to prices, where no exact method paces their tuning.</summary>
    private const double TuningShare = 0.3;

    private readonly TardyJobs _jobs = new(instance);

    public static IReadOnlyList<AlgorithmInfo> Algorithms { get; } =
        [AgreeableSort.Info, FewDueDates.Info, Decomposition.Info, ParetoLabels.Info, TwoDateGreedy.Info];

    public Candidate[] Candidates()
    {
        var isProportional = new Lazy<bool>(_jobs.IsProportional);
        var jobsPerDate = JobsPerDate();
        var hasTwoDates = jobsPerDate.Length <= 2;
        var areFew = AreFew(jobsPerDate);
        return
        [
            Candidate.When(
                AgreeableSort.Info,
                "duration, growth, duration/growth and due all rise in one order",
                () => AgreeableSort.Order(_jobs) is not null),
            Candidate.When(
                FewDueDates.Info,
                areFew ? $"there are few due dates, and {Proportional}" : Proportional,
                () => isProportional.Value,
                isPreferred: areFew),
            Candidate.When(Decomposition.Info, Proportional, () => isProportional.Value),
            Candidate.When(ParetoLabels.Info, "the data have no special structure", () => true),
            Candidate.When(
                TwoDateGreedy.Info,
                $"there are at most two due dates, and {Proportional}",
                () => hasTwoDates && isProportional.Value),
            LocalSearch.Candidate,
        ];
    }

    public PartOutcome Solve(Part part, SolveContext context)
    {
        var algorithm = context.Algorithm;
        var problem = new TardinessProblem(_jobs, DeterioratingModel.Of(instance), context.Incumbent)
        {
            QuickProofJobs = QuickProofJobs(algorithm),
            DefersTuning = algorithm == Decomposition.Info || algorithm == FewDueDates.Info,
        };
        context.Budget.Spend(_jobs.Count);
        if (algorithm == AgreeableSort.Info)
            return problem.Settle(AgreeableSort.Order(_jobs)!);
        if (algorithm == TwoDateGreedy.Info)
        {
            problem.Offer(TwoDateGreedy.Order(_jobs));
            var bound = OverdueBound.Of(_jobs, WorkMeter.InSteps(context.Budget));
            return PartOutcome.Closed(Math.Min(context.Incumbent.Objective, bound));
        }

        return new AnytimeSolver(problem, context, LocalSearch.Info, ProofOf(problem, part, context)).Solve(part);
    }

    private static int QuickProofJobs(AlgorithmInfo algorithm)
    {
        if (algorithm == Decomposition.Info || algorithm == FewDueDates.Info)
            return QuickProportionalJobs;
        return algorithm == ParetoLabels.Info ? QuickLabelledJobs : 0;
    }

    private static bool AreFew(int[] jobsPerDate) => jobsPerDate.Length <= FewDates
        && FewDueDates.States(jobsPerDate) <= (jobsPerDate.Length <= 2 ? MostStatesForTwoDates : MostStatesForMoreDates);

    /// <summary>How many jobs each due date has, for one more date than is few at most.</summary>
    private int[] JobsPerDate() =>
        [.. _jobs.All.Select(job => job.Due).Distinct().Take(FewDates + 1).Select(due => _jobs.All.Count(job => job.Due == due))];

    private Proof? ProofOf(TardinessProblem problem, Part part, SolveContext context)
    {
        var algorithm = context.Algorithm;

        // Older builds let the decomposition take over from a table that could not pause, and stored its checkpoints.
        var wasTakenOver = part is { Kind: AnytimeSolver.ProofKind, Data.Length: > 0 };
        if (algorithm == FewDueDates.Info && !wasTakenOver)
            return (order, checkpoint, meter) => ByDates(problem, context, order, checkpoint, meter);
        if (algorithm == Decomposition.Info || algorithm == FewDueDates.Info)
            return (order, checkpoint, meter) => ByDecomposition(problem, context, order, checkpoint, meter);
        if (algorithm == ParetoLabels.Info && _jobs.Count <= ParetoLabels.MostJobs)
            return (order, checkpoint, meter) => ByLabels(problem, context, order, checkpoint, meter);
        return algorithm == ParetoLabels.Info ? (_, _, _) => null : null;
    }

    /// <summary>The full table is quickest where it is short, and for two dates it is only quadratic.</summary>
    private PartOutcome? ByDates(TardinessProblem problem, SolveContext context, int[] order, byte[] checkpoint, WorkMeter meter)
    {
        if (checkpoint.Length == 0)
        {
            int[] jobsPerDate = [.. _jobs.All.CountBy(job => job.Due).Select(date => date.Value)];
            var steps = FewDueDates.Steps(jobsPerDate);
            var isShort = steps <= WorkMeter.StepsPerUnit * Math.Min(LongestFullTable, context.Budget.SliceWork);
            if (jobsPerDate.Length <= 2 || isShort)
                return FewDueDates.Solve(_jobs, meter) is { } best ? problem.Settle(best) : null;
            problem.TunePrices(order, meter.Share(TuningShare * Math.Min(steps, meter.Remaining)));
        }

        return new SparseDateTable(_jobs, problem, context, meter).Prove(checkpoint);
    }

    private PartOutcome? ByDecomposition(
        TardinessProblem problem, SolveContext context, int[] order, byte[] checkpoint, WorkMeter meter)
    {
        var outcome = Decomposition.Prove(_jobs, problem, context, checkpoint, meter);
        if (outcome is null)
            problem.TunePrices(order, meter.Share(TuningShare * meter.Remaining));
        return outcome;
    }

    private PartOutcome? ByLabels(TardinessProblem problem, SolveContext context, int[] order, byte[] checkpoint, WorkMeter meter)
    {
        if (checkpoint.Length == 0 && _jobs.Count > QuickLabelledJobs)
            problem.TunePrices(order, meter.Share(TuningShare * meter.Remaining));
        return new ParetoLabels(_jobs, problem, context, meter).Prove(checkpoint);
    }
}
