using System.Text.RegularExpressions;
using Solvers.Catalog;
using Solvers.Testing;

namespace Solvers.Cli.Tests;

public sealed partial class CommandLinePageTests : Workspace
{
    private static readonly string Page = File.ReadAllText(Repository.PathOf("docs/command-line.md"));

    [Fact]
    public async Task EveryExample_Succeeds()
    {
        Directory.CreateDirectory(PathOf("examples"));
        foreach (var path in Directory.GetFiles(Repository.PathOf("examples")))
            File.Copy(path, PathOf($"examples/{Path.GetFileName(path)}"));
        var lines = Block().Matches(Page).SelectMany(block => block.Groups[1].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries)).ToList();
        Assert.NotEmpty(lines);
        foreach (var line in lines)
        {
            var piped = "";
            foreach (var stage in FileName().Replace(line.Split(" > ")[0], "~/$0").Split(" | "))
            {
                var (exitCode, output, error) = await RunAsync(stage["solvers ".Length..], piped);
                Assert.True(exitCode == ExitCode.Answered, $"{line}\n{error}");
                piped = output;
            }
        }
    }

    [Fact]
    public void EveryCommandAndSolveOption_IsListed()
    {
        Assert.All(Tool.Commands().Subcommands, command => Assert.Contains($"| `{command.Name}", Page));
        var readOptions = ReadOptions.Known.Select(known => UsageFaults.OptionName(known.Name));
        Assert.All(new SolveCommand().Options.Select(option => option.Name).Except(readOptions), name => Assert.Contains($"| `{name}", Page));
    }

    [GeneratedRegex(@"```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"[a-z/-]+\.(jsonl?|csv|xlsx|svg)\b")]
    private static partial Regex FileName();
}
