using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Solvers.Cli;

/// <summary>The parser's own help, followed by the command's examples, or by the first of each subcommand's.</summary>
internal sealed class HelpWithExamples(HelpAction standard) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = standard.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var output = parseResult.InvocationConfiguration.Output;
        var examples = command is ToolCommand { Examples.Count: > 0 } own
            ? own.Examples
            : command.Subcommands.OfType<ToolCommand>().SelectMany(subcommand => subcommand.Examples.Take(1)).ToList();
        if (examples.Count > 0)
            output.WriteLine("Examples:");
        foreach (var example in examples)
            output.WriteLine($"  {example}");
        return exitCode;
    }
}
