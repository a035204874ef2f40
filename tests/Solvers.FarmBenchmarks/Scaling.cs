using Solvers.Catalog;
using Solvers.FarmSimulation;

namespace Solvers.FarmBenchmarks;

/// <summary>Times proofs on one worker and on two, from submission to the end, and then simulates the same.</summary>
internal static class Scaling
{
    /// <summary>Long enough for a new worker to compile its hot code, which would otherwise take a solver's core.</summary>
    private const int WarmUpSeconds = 20;

    private const int LimitSeconds = 3600;

    public static async Task RunAsync(Servers servers, FileInfo file, string? algorithm, int seeds)
    {
        var instance = await File.ReadAllTextAsync(file.FullName);
        List<Proof> alone, paired;
        await using (var farm = await TestFarm.StartAsync(servers))
        {
            alone = await ProveAsync(farm.Api, instance, algorithm, seeds);
            await farm.AddWorkerAsync();
            paired = await ProveAsync(farm.Api, instance, algorithm, seeds);
        }

        var table = new Table(file.Name, "1 worker, s", "2 workers, s", "speed-up", "extra work");
        foreach (var seed in Enumerable.Range(0, seeds))
            Compare($"seed {seed}", [alone[seed]], [paired[seed]]);
        Compare("mean", alone, paired);

        // The simulation takes one figure from the measurement: how fast the lone worker counted its work.
        var rate = alone.Sum(proof => proof.Work) / alone.Sum(proof => proof.History.WorkerSeconds);
        var (one, two) = (Simulate(file, algorithm, seeds, 1, rate), Simulate(file, algorithm, seeds, 2, rate));
        var (first, second) = (one.Average(run => run.Seconds), two.Average(run => run.Seconds));
        var extraWork = two.Average(run => run.Work) / one.Average(run => run.Work) - 1;
        table.Row("simulated mean", first, second, first / second, Table.Percent(extraWork));
        Console.WriteLine(
            $"\nThe lone worker counted {rate:0} units of work a second, and two counted "
                + $"{paired.Sum(proof => proof.Work) / paired.Sum(proof => proof.History.WorkerSeconds):0} each. "
                + $"A handover took {1000 * Handover(alone.Select(proof => proof.History)):0} ms.");

        void Compare(string name, List<Proof> one, List<Proof> two) =>
            table.Row(name, Time(one), Time(two), Time(one) / Time(two), Table.Percent(Work(two) / Work(one) - 1));
    }

    private static async Task<List<Proof>> ProveAsync(FarmApi api, string instance, string? algorithm, int seeds)
    {
        await api.SolveAsync(instance, $"algorithm={algorithm}&timeLimit={WarmUpSeconds}");
        List<Proof> proofs = [];
        for (var seed = 0; seed < seeds; seed++)
        {
            var id = await api.SubmitAsync(instance, $"algorithm={algorithm}&timeLimit={LimitSeconds}&seed={seed}");
            RunView run;
            do
                run = await api.GetAsync<RunView>($"runs/{id}?wait=60&schedule=false");
            while (!run.HasEnded);
            if (run is not { Result.Status: SolveStatus.Optimal, EndedAt: { } end })
                throw new InvalidOperationException($"The instance was not proved: {run}");
            proofs.Add(new((end - run.CreatedAt).TotalSeconds, run.Result.Work, await api.HistoryAsync(id)));
            await Console.Error.WriteLineAsync($"Proved with seed {seed} in {proofs[^1].Seconds:0.0} s.");
        }

        return proofs;
    }

    private static List<SimulatedRun> Simulate(FileInfo file, string? algorithm, int seeds, int workers, double workPerSecond)
    {
        var instance = InstanceFile.Load(file.FullName)[0].Instance;
        var model = new FarmModel(workers) { WorkPerSecond = workPerSecond };
        return [.. Enumerable.Range(0, seeds).Select(seed =>
        {
            var options = new SolveOptions { Algorithm = algorithm, TimeLimit = LimitSeconds, Seed = seed };
            var run = new SimulatedFarm(Families.Named(instance.Problem), instance, options, model, threads: workers).Run();
            return run.IsProved ? run : throw new InvalidOperationException("The instance was not proved in the simulation.");
        })];
    }

    private static double Time(List<Proof> proofs) => proofs.Average(proof => proof.Seconds);

    private static double Work(List<Proof> proofs) => proofs.Average(proof => proof.Work);

    /// <summary>The median time from the end of one slice to the start of the next, in runs of one part.</summary>
    public static double Handover(IEnumerable<RunHistory> runs)
    {
        var gaps = runs.Select(history => history.Slices)
            .SelectMany(slices => slices.Zip(slices.Skip(1)))
            .Select(pair => (pair.Second.StartedAt - pair.First.StartedAt).TotalSeconds - pair.First.Seconds)
            .Order().ToList();
        return gaps.Count == 0 ? 0 : gaps[gaps.Count / 2];
    }

    private sealed record Proof(double Seconds, long Work, RunHistory History);
}
