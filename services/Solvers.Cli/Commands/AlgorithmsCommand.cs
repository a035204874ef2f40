using System.CommandLine;
using System.Text.Json;
using Solvers.Catalog;

namespace Solvers.Cli;

/// <summary><c>solvers algorithms</c>: lists every algorithm with its conditions.</summary>
internal sealed class AlgorithmsCommand : ToolCommand
{
    private readonly Argument<string?> _problem =
        new("problem") { Arity = ArgumentArity.ZeroOrOne, Description = "One family; by default all." };
    private readonly Option<bool> _json = new("--json") { Description = "Prints each algorithm as one line of JSON." };

    public AlgorithmsCommand()
        : base(
            "algorithms", "Lists the algorithms, with when each applies and what it guarantees.", "solvers algorithms due-window")
    {
        Add(_problem);
        Add(_json);
    }

    protected override Task<int> RunAsync(ParseResult parsed, Terminal terminal)
    {
        var output = terminal.Output;
        var isJson = parsed.GetValue(_json);
        foreach (var family in parsed.GetValue(_problem) is { } problem ? [Families.Named(problem)] : Families.All)
        {
            if (!isJson)
                output.WriteLine(family.Name);
            foreach (var (name, notation, description) in family.Algorithms)
            {
                if (isJson)
                {
                    output.WriteLine(
                        JsonSerializer.Serialize(new { problem = family.Name, name, notation, description }, ResultJson.Options));
                    continue;
                }

                output.WriteLine($"  {name}   {notation}");
                Paragraph.Write(output, "      ", description);
            }

            if (!isJson)
                output.WriteLine();
        }

        return Task.FromResult(ExitCode.Answered);
    }
}
