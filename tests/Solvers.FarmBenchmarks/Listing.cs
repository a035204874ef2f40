using System.Diagnostics;
using Npgsql;

namespace Solvers.FarmBenchmarks;

/// <summary>Times the queries of the dashboard and the API as the table of runs grows a thousandfold.</summary>
internal static class Listing
{
    private static readonly (string Name, string Path)[] Queries =
    [
        ("newest 50", "runs"),
        ("a page from the middle", $"runs?after=00000000-0000-7000-8000-{500:x12}"),
        ("oldest 50", "runs?order=oldest"),
        ("a state that none has", "runs?state=failed"),
        ("a family that none has", "runs?problem=compressible"),
        ("a common name", "runs?search=order"),
        ("a name that none has", "runs?search=nowhere"),
        ("the overview", "farm"),
    ];

    public static async Task RunAsync(Servers servers)
    {
        await using var farm = await TestFarm.StartAsync(servers);
        var model = (await farm.Api.SolveAsync(Samples.TinyShop)).Id;
        await CopyAsync(farm, model, 1, 1000);
        var few = await TimeAsync(farm.Api);
        await CopyAsync(farm, model, 1001, 1_000_000);
        var many = await TimeAsync(farm.Api);

        var table = new Table("query", "1,000 runs, ms", "1,000,000 runs, ms", "ratio");
        foreach (var (i, (name, _)) in Queries.Index())
            table.Row(name, Math.Round(few[i], 1), Math.Round(many[i], 1), Math.Round(many[i] / few[i], 1));
    }

    /// <summary>Stores copies of a real run, one for each 30 seconds of the past, with ids that rise as real ones do.</summary>
    private static async Task CopyAsync(TestFarm farm, Guid model, int first, int last)
    {
        await using var source = NpgsqlDataSource.Create($"{farm.Database};Command Timeout=600");
        await using var copy = source.CreateCommand($"""
            INSERT INTO "Runs" ("Id", "Name", "SearchName", "CreatedAt", "EndedAt", {Copied})
            SELECT ('00000000-0000-7000-8000-' || lpad(to_hex(n), 12, '0'))::uuid,
                'order ' || n, 'ORDER ' || n, ago, ago, {Copied}
            FROM "Runs", generate_series({first}, {last}) AS n,
                LATERAL (SELECT now() - (1000000 - n) * interval '30 s' AS ago) AS past
            WHERE "Id" = '{model}';
            ANALYZE "Runs"
            """);
        await copy.ExecuteNonQueryAsync();
    }

    private static string Copied =>
        string.Join(
            ", ",
            "InstanceId Problem Queue Priority Options State Status StopReason Objective Ledger History SecondsUsed WorkUsed TraceParent"
                .Split(' ').Select(column => $"\"{column}\""));

    /// <summary>The median of eleven, after as many to warm up.</summary>
    private static async Task<List<double>> TimeAsync(FarmApi api)
    {
        List<double> medians = [];
        foreach (var (_, path) in Queries)
        {
            List<double> times = [];
            while (times.Count < 22)
            {
                var start = Stopwatch.GetTimestamp();
                await api.TextAsync(path);
                times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            }

            medians.Add(times.Skip(11).Order().ElementAt(5));
        }

        return medians;
    }
}
