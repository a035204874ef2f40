using System.Text.Json;
using Google.OrTools.Sat;
using Solvers.Catalog;
using Solvers.Core;
using Solvers.Deteriorating;

namespace Solvers.Benchmarks.OneMachine;

/// <summary>Total tardiness without growth, on published instances with known optima.</summary>
internal sealed class TardinessSuite : Suite
{
    public override string Name => "total-tardiness";

    public override string Description => "Published total tardiness instances of 25 to 200 jobs, against CP-SAT.";

    public override void Run(SuiteSettings settings)
    {
        var seconds = settings.Seconds ?? 10;
        var races = File.ReadLines(settings.PathOf("total-tardiness.jsonl")).Select(line => JsonElement.Parse(line))
            .Select(json =>
                (
                    Instance: (DeterioratingInstance)new DeterioratingFamily().Read(json.GetProperty("instance")),
                    Optimum: json.GetProperty("optimum").GetDouble()))
            .Where(known => settings.Includes(known.Instance.Name!))
            .Select(known => (
                Jobs: known.Instance.Jobs.Count,
                known.Optimum,
                Ours: Solver.Solve(known.Instance, new() { TimeLimit = seconds, Threads = settings.Threads }),
                Peer: settings.WithPeer ? CpSatPeer.AtItsBest(Model(known.Instance), seconds, settings.Threads) : null));

        var table = new Table(
            "jobs", "instances", "proved", "worst seconds", "CP-SAT proved", "CP-SAT at optimum", "CP-SAT mean seconds");
        foreach (var size in races.GroupBy(race => race.Jobs).OrderBy(size => size.Key))
        {
            PeerResult[] peers = [.. size.Select(race => race.Peer).OfType<PeerResult>()];
            table.Row(
                size.Key,
                size.Count(),
                size.Count(race => race.Ours.Status == SolveStatus.Optimal && race.Ours.Objective == race.Optimum),
                size.Max(race => race.Ours.Seconds),
                settings.WithPeer ? peers.Count(peer => peer.Proved) : null,
                settings.WithPeer ? size.Count(race => race.Peer!.Objective == race.Optimum) : null,
                settings.WithPeer ? peers.Average(peer => peer.Seconds) : null);
        }
    }

    /// <summary>Intervals without idle time, the standard dominance as precedences, and the due date order as a hint.</summary>
    private static CpModel Model(DeterioratingInstance instance)
    {
        var jobs = instance.Jobs.Select(job => (Time: (long)job.Duration, Due: (long)job.Due!.Value))
            .OrderBy(job => (job.Due, job.Time)).ToList();
        var (model, horizon, time) = (new CpModel(), jobs.Sum(job => job.Time), 0L);
        var (starts, tardiness) = (new List<IntVar>(), new List<IntVar>());
        foreach (var (index, job) in jobs.Index())
        {
            var (leaders, followers) = (
                jobs.Take(index).Where(other => other.Time <= job.Time),
                jobs.Skip(index + 1).Where(other => other.Time >= job.Time));
            starts.Add(
                model.NewIntVar(leaders.Sum(other => other.Time), horizon - job.Time - followers.Sum(other => other.Time), ""));
            tardiness.Add(model.NewIntVar(0, Math.Max(0, horizon - job.Due), ""));
            model.Add(tardiness[index] >= starts[index] + job.Time - job.Due);

            // Only the arcs that no others imply.
            for (var (earlier, longest) = (index - 1, -1L); earlier >= 0; earlier--)
            {
                if (jobs[earlier].Time > longest && jobs[earlier].Time <= job.Time)
                    model.Add(starts[index] >= starts[earlier] + (longest = jobs[earlier].Time));
            }

            model.AddHint(starts[index], time);
            model.AddHint(tardiness[index], Math.Max(0, (time += job.Time) - job.Due));
        }

        model.AddNoOverlap(jobs.Select((job, index) => model.NewFixedSizeIntervalVar(starts[index], job.Time, "")));
        model.Minimize(LinearExpr.Sum(tardiness));
        return model;
    }
}
