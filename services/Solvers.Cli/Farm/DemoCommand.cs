using System.CommandLine;
using Solvers.Catalog;
using Solvers.Contracts;
using Solvers.Core;
using Solvers.Hosting;
using Solvers.Results;

namespace Solvers.Cli;

/// <summary><c>solvers demo</c>: solves the examples through a farm of its own.</summary>
internal sealed class DemoCommand : ToolCommand
{
    private readonly Option<bool?> _stay = new("--stay")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "Keeps the farm up until Ctrl-C. That is the default on a terminal; --stay false ends at once.",
    };

    public DemoCommand()
        : base(
            "demo",
            "Starts a throwaway farm, solves the examples through it, and prints the results and its address.",
            "solvers demo") => Add(_stay);

    protected override async Task<int> RunAsync(ParseResult parsed, Terminal terminal)
    {
        var folder = Directory.CreateTempSubdirectory("solvers-demo-");
        try
        {
            var settings = FarmSettings.Embedded(folder.FullName);
            settings.Urls = ["http://127.0.0.1:0"];
            await using var farm = await EmbeddedFarm.StartAsync(settings);
            var address = farm.Addresses.First();
            var runs = await SolveExamplesAsync(address, farm.Stopping);
            RunTable.Write(runs, terminal.Output, withIds: false);

            var stays = parsed.GetValue(_stay)
                ?? (terminal.OutputIsScreen && !Console.IsInputRedirected && Environment.GetEnvironmentVariable("CI") is null);
            await terminal.Output.WriteLineAsync(stays
                ? $"\nThe farm is at {address} until you press Ctrl-C."
                : $"\nThe farm was at {address}. Add --stay to keep it up, or run `solvers serve`.");
            if (stays)
                await farm.WaitForShutdownAsync();
            return runs.All(run => run.State == RunState.Completed) ? ExitCode.Answered : ExitCode.Failed;
        }
        catch (OperationCanceledException)
        {
            throw new RunFailedException("Stopped on request before the examples were solved.");
        }
        finally
        {
            Microsoft.Data.Sqlite.SqliteConnection.ClearAllPools();
            folder.Delete(recursive: true);
        }
    }

    private static async Task<List<RunView>> SolveExamplesAsync(string address, CancellationToken stopping)
    {
        using var client = new FarmClient(new Uri(address), key: null);
        var ids = new List<Guid>();
        foreach (var (name, content) in ExampleFiles.All)
        {
            var example = InstanceFile.Read(content, new ReadOptions { Name = name })[0];
            ids.Add(await client.SubmitAsync(example.Json, new SolveOptions(), RunPriority.Normal, stopping));
        }

        return [.. await Task.WhenAll(ids.Select(id => client.AwaitEndAsync(id, null, stopping)))];
    }
}
