using Google.OrTools.Sat;
using Solvers.Catalog;
using Solvers.Core;
using Solvers.DueWindow;

namespace Solvers.Benchmarks.DueWindow;

/// <summary>Seeded due-window instances, against CP-SAT.</summary>
internal sealed class WindowRaceSuite : Suite
{
    private const int Seeds = 3;

    private static readonly (string Kind, int Jobs, int Machines)[] Shapes =
    [
        ("agreeable", 10, 1), ("agreeable", 15, 1), ("agreeable", 100, 1), ("free", 15, 1), ("free", 40, 1), ("free", 200, 1),
        ("same", 12, 2), ("same", 24, 2), ("same", 14, 3), ("agreeable", 12, 2), ("agreeable", 24, 2), ("agreeable", 14, 3),
        ("free", 14, 3), ("free", 100, 4),
    ];

    public override string Name => "due-window";

    public override string Description => "Seeded due windows with linear costs against CP-SAT, at 10 s each.";

    public override void Run(SuiteSettings settings)
    {
        var seconds = settings.Seconds ?? 10;
        var instances = settings.Instances(
            from shape in Shapes
            from seed in Enumerable.Range(0, Seeds)
            select SeededInstances.OfKind(shape.Kind, shape.Jobs, shape.Machines, seed));
        var table = new Table("instances", "proved", "worst gap", "worst s", "CP-SAT proved", "its worst gap", "its worst s",
            "its mean excess", "it won", "algorithms");
        foreach (var group in instances.GroupBy(instance => instance.Name!.Split('#')[0]))
        {
            var ours = group.Select(instance =>
                Solver.Solve(instance, new SolveOptions { TimeLimit = seconds, Threads = settings.Threads })).ToList();
            var peer =
                settings.WithPeer ? group.Select(instance => CpSatPeer.AtItsBest(Model(instance), seconds, settings.Threads))
                .ToList() : null;
            var excess = peer?.Zip(ours, (its, our) => (its.Objective ?? double.PositiveInfinity) / our.Objective!.Value - 1)
                .ToList();
            table.Row(
                group.Key,
                $"{ours.Count(result => result.Status == SolveStatus.Optimal)}/{ours.Count}",
                Table.Percent(ours.Max(result => result.Gap!.Value)),
                ours.Max(result => result.Seconds),
                peer is null ? null : $"{peer.Count(result => result.Proved)}/{peer.Count}",
                peer is null ? null : Table.Percent(
                    peer.Max(result => result.Objective is { } objective ? Tolerance.Gap(objective, result.LowerBound) : 1)),
                peer?.Max(result => result.Seconds),
                excess is null ? null : Table.Percent(excess.Average()),
                excess?.Count(share => share < -1e-9),
                string.Join(", ", ours.Select(result => result.Algorithm).Distinct()));
        }
    }

    /// <summary>
    /// Intervals on identical machines, with whole linear costs. A cumulative constraint leaves the machines unnamed, so there
    /// is no symmetry to search through, and the horizon is as short as an optimum allows.
    /// </summary>
    private static CpModel Model(DueWindowInstance instance)
    {
        var (model, window, machines) = (new CpModel(), instance.Window, instance.Machines.Count);
        var (total, longest) = ((long)instance.Jobs.Sum(job => job.Duration), (long)instance.Jobs.Max(job => job.Duration));
        var horizon = machines == 1 ? total : total / machines + 1 + 2 * longest;
        var opens = model.NewIntVar(0, horizon, "");
        var width = model.NewIntVar((long)window.MinWidth, (long)(window.MaxWidth ?? horizon), "");
        var cost = LinearExpr.NewBuilder().AddTerm(width, (long)window.WidthCost.Rate);
        var intervals = new List<IntervalVar>();
        foreach (var job in instance.Jobs)
        {
            var duration = (long)job.Duration;
            var (start, early, tardy) =
                (model.NewIntVar(0, horizon - duration, ""), model.NewIntVar(0, horizon, ""), model.NewIntVar(0, horizon, ""));
            intervals.Add(model.NewFixedSizeIntervalVar(start, duration, ""));
            model.Add(early >= opens - start - duration);
            model.Add(tardy >= start + duration - opens - width);
            cost.AddTerm(early, (long)(job.EarlinessCost ?? instance.EarlinessCost).Rate)
                .AddTerm(tardy, (long)(job.TardinessCost ?? instance.TardinessCost).Rate);
        }

        if (machines == 1)
            model.AddNoOverlap(intervals);
        else
            model.AddCumulative(machines).AddDemands(intervals, intervals.Select(_ => 1));
        model.Minimize(cost);
        return model;
    }
}
