using System.CommandLine;

namespace Solvers.Cli;

/// <summary>
/// A command of the tool. It reports a user's mistake by throwing <see cref="Core.InvalidInputException"/> and a failed run by
/// throwing <see cref="RunFailedException"/>; <see cref="Tool"/> turns both into messages and exit codes.
/// </summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        SetAction((parsed, _) => RunAsync(parsed, (Terminal)parsed.InvocationConfiguration));
    }

    /// <summary>Whole command lines, shown at the end of the help.</summary>
    public IReadOnlyList<string> Examples { get; }

    /// <summary>Does the work, and returns an <see cref="ExitCode"/>.</summary>
    protected abstract Task<int> RunAsync(ParseResult parsed, Terminal terminal);
}
