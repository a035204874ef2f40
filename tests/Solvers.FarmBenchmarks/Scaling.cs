namespace Solvers.FarmBenchmarks;

/// <summary>Times one proof on one worker and on two, from submission to the end.</summary>
internal static class Scaling
{
    public static async Task RunAsync(Servers servers, IReadOnlyList<FileInfo> files, string? algorithm)
    {
        await using var farm = await TestFarm.StartAsync(servers);
        var query = $"algorithm={algorithm}&timeLimit=";
        var alone = await MeasureAllAsync();
        await farm.AddWorkerAsync();
        var paired = await MeasureAllAsync();

        var table = new Table("instance", "optimum", "1 worker, s", "2 workers, s", "speed-up", "slices", "extra work", "handover, ms");
        var models = alone.Zip(paired, (one, two) => new FarmModel(one.History.WorkerSeconds, Math.Max(1, two.History.WorkerSeconds / one.History.WorkerSeconds), Handover(one.History))).ToList();
        foreach (var (i, file) in files.Index())
        {
            table.Row(file.Name, paired[i].Objective, alone[i].Seconds, paired[i].Seconds, alone[i].Seconds / paired[i].Seconds,
                paired[i].History.SliceCount, Table.Percent(models[i].WorkPerDoubling - 1), 1000 * models[i].HandoverSeconds);
        }

        Console.WriteLine("\nA simulation, not a measurement: speed-ups projected from the slices above.");
        table = new Table("instance", "one worker takes", "8 workers", "64 workers", "512 workers", "largest loss at 8", "at 64", "at 512");
        foreach (var (file, measured) in files.Zip(models))
        {
            foreach (var model in new[] { measured, measured with { WorkSeconds = 8 * 3600 } })
            {
                var runs = new[] { 8, 64, 512 }.Select(workers => FarmSimulation.Run(model, workers)).ToList();
                table.Row([file.Name, $"{model.WorkSeconds:0} s", .. runs.Select(run => (object)Math.Round(run.SpeedUp, 1)), .. runs.Select(run => run.LargestLoss)]);
            }
        }

        async Task<List<Measurement>> MeasureAllAsync()
        {
            List<Measurement> measurements = [];
            foreach (var file in files)
            {
                // The warm-up lets every process compile its hot code before the clock starts.
                var instance = await File.ReadAllTextAsync(file.FullName);
                await farm.Api.SolveAsync(instance, $"{query}3");
                var id = await farm.Api.SubmitAsync(instance, $"{query}3600");
                RunView run;
                do
                    run = await farm.Api.GetAsync<RunView>($"runs/{id}?wait=60&schedule=false");
                while (!run.HasEnded);
                if (run is not { Result.Status: SolveStatus.Optimal, EndedAt: { } end })
                    throw new InvalidOperationException($"{file.Name} was not proved: {run}");
                measurements.Add(new((end - run.CreatedAt).TotalSeconds, run.Result.Objective, await farm.Api.HistoryAsync(id)));
            }

            return measurements;
        }
    }

    /// <summary>The median time from the end of one slice to the start of the next, on a lone worker.</summary>
    private static double Handover(RunHistory history)
    {
        var gaps = history.Slices.Zip(history.Slices.Skip(1), (slice, next) => (next.StartedAt - slice.StartedAt).TotalSeconds - slice.Seconds).Order().ToList();
        return gaps.Count == 0 ? 0 : gaps[gaps.Count / 2];
    }

    private sealed record Measurement(double Seconds, double? Objective, RunHistory History);
}
