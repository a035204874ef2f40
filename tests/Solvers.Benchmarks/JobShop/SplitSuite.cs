using Solvers.Core;
using Solvers.Core.Toolkit;
using Solvers.JobShop;

namespace Solvers.Benchmarks.JobShop;

/// <summary>Runs workers as a farm does, on threads that share nothing but the parts, the best schedule and the bound.</summary>
internal sealed class SplitSuite : JobShopSuite
{
    private const double Seconds = 60;
    private const double SliceSeconds = 5;

    public override string Name => "job-shop-split";

    public override string Description => "Longer proofs in slices of 5 s, by one worker and by as many as there are threads.";

    public override void Run(SuiteSettings settings)
    {
        var table = new Table("instance", "one worker", $"{settings.Threads} workers", "speed-up");
        foreach (var (instance, _) in Published(settings, name => name is "la21" or "la38" or "ta05" or "ta07" or "ta09"))
        {
            var (alone, together) = (TimeToProve(instance, 1, settings), TimeToProve(instance, settings.Threads, settings));
            table.Row(instance.Name, alone, together, alone / together);
        }
    }

    private static double? TimeToProve(JobShopInstance instance, int workers, SuiteSettings settings)
    {
        var (family, options) = (new JobShopFamily(), new SolveOptions());
        var (plan, run, best) = (family.Plan(instance, options), new Budget { Seconds = settings.Seconds ?? Seconds },
            new Incumbent(family, instance));
        var (ledger, waiting, running) =
            (RunLedger.For(plan), new Queue<Part>([Part.Whole]), new Dictionary<SolveContext, Part>());
        var gate = new Lock();
        Crew.Run(workers, (_, failed) =>
        {
            while (!best.IsProved && !run.IsExhausted && !failed.IsCancellationRequested)
            {
                if (Take() is not var (context, part))
                {
                    Thread.Sleep(50);
                    continue;
                }

                var outcome = family.Solve(instance, part, context);
                lock (gate)
                {
                    running.Remove(context);
                    outcome.Open.ToList().ForEach(waiting.Enqueue);
                    ledger = ledger.Enter(outcome, waiting.Concat(running.Values).Select(open => open.LowerBound));
                    best.RaiseBound(ledger.LowerBound);
                }
            }
        });
        return best.IsProved ? run.ElapsedSeconds : null;

        (SolveContext, Part)? Take()
        {
            lock (gate)
            {
                if (waiting.TryDequeue(out var part))
                {
                    var budget =
                        new Budget { Seconds = run.Seconds - run.ElapsedSeconds, SliceSeconds = part.IsWhole ? 1 : SliceSeconds };
                    var context = new SolveContext(options, plan.Algorithm, budget, best);
                    running[context] = part;
                    return (context, part);
                }

                // An idle worker asks a busy one, once that has had a moment, to stop and share.
                if (running.Keys.FirstOrDefault(context => context.Budget.ElapsedSeconds > 0.5) is { } busy)
                {
                    busy.SplitInto = 1 + workers - running.Count;
                    busy.Budget.EndSlice();
                }

                return null;
            }
        }
    }
}
