namespace Solvers.FarmBenchmarks;

/// <summary>Times proofs on one worker and on two, from submission to the end.</summary>
internal static class Scaling
{
    /// <summary>Long enough for a new worker to compile its hot code, which would otherwise take a solver's core.</summary>
    private const int WarmUpSeconds = 20;

    public static async Task RunAsync(Servers servers, FileInfo file, string? algorithm, int seeds)
    {
        var instance = await File.ReadAllTextAsync(file.FullName);
        await using var farm = await TestFarm.StartAsync(servers);
        var alone = await ProveAsync(farm.Api, instance, algorithm, seeds);
        await farm.AddWorkerAsync();
        var paired = await ProveAsync(farm.Api, instance, algorithm, seeds);

        var table = new Table(file.Name, "1 worker, s", "2 workers, s", "speed-up", "extra work");
        foreach (var seed in Enumerable.Range(0, seeds))
            Compare($"seed {seed}", [alone[seed]], [paired[seed]]);
        Compare("mean", alone, paired);

        // There is nothing to project from a second worker that did not help.
        if (Time(paired) < Time(alone))
            Simulate(new FarmModel(Work(alone), Math.Max(1, Work(paired) / Work(alone)), Handover(alone)));

        void Compare(string name, List<Proof> one, List<Proof> two) =>
            table.Row(name, Time(one), Time(two), Time(one) / Time(two), Table.Percent(Work(two) / Work(one) - 1));
    }

    private static async Task<List<Proof>> ProveAsync(FarmApi api, string instance, string? algorithm, int seeds)
    {
        await api.SolveAsync(instance, $"algorithm={algorithm}&timeLimit={WarmUpSeconds}");
        List<Proof> proofs = [];
        for (var seed = 0; seed < seeds; seed++)
        {
            var id = await api.SubmitAsync(instance, $"algorithm={algorithm}&timeLimit=3600&seed={seed}");
            RunView run;
            do
                run = await api.GetAsync<RunView>($"runs/{id}?wait=60&schedule=false");
            while (!run.HasEnded);
            if (run is not { Result.Status: SolveStatus.Optimal, EndedAt: { } end })
                throw new InvalidOperationException($"The instance was not proved: {run}");
            proofs.Add(new((end - run.CreatedAt).TotalSeconds, await api.HistoryAsync(id)));
            await Console.Error.WriteLineAsync($"Proved with seed {seed} in {proofs[^1].Seconds:0.0} s.");
        }

        return proofs;
    }

    private static void Simulate(FarmModel measured)
    {
        Console.WriteLine($"\nA simulation, not a measurement, with handovers of {1000 * measured.HandoverSeconds:0} ms:");
        var table = new Table("one worker takes", "workers", "speed-up", "largest loss");
        foreach (var model in new[] { measured, measured with { WorkSeconds = 8 * 3600 } })
        {
            foreach (var workers in new[] { 8, 64, 512 })
            {
                var (speedUp, largestLoss) = FarmSimulation.Run(model, workers);
                table.Row($"{model.WorkSeconds:0} s", workers, Math.Round(speedUp, 1), largestLoss);
            }
        }
    }

    private static double Time(List<Proof> proofs) => proofs.Average(proof => proof.Seconds);

    private static double Work(List<Proof> proofs) => proofs.Average(proof => proof.History.WorkerSeconds);

    /// <summary>The median time from the end of one slice to the start of the next, on a lone worker.</summary>
    private static double Handover(List<Proof> proofs)
    {
        var gaps = proofs.Select(proof => proof.History.Slices)
            .SelectMany(slices => slices.Zip(slices.Skip(1)))
            .Select(pair => (pair.Second.StartedAt - pair.First.StartedAt).TotalSeconds - pair.First.Seconds)
            .Order().ToList();
        return gaps.Count == 0 ? 0 : gaps[gaps.Count / 2];
    }

    private sealed record Proof(double Seconds, RunHistory History);
}
