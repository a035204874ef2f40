using System.CommandLine;
using System.Text.Json;
using Solvers.Core;

namespace Solvers.Cli;

/// <summary>Words the mistakes in a command line.</summary>
internal static class UsageFaults
{
    /// <summary>The parser's errors, with the nearest known word for each unknown one.</summary>
    public static List<Fault> Of(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (parsed.UnmatchedTokens is [var word, ..])
        {
            if (word.StartsWith('-'))
                return [UnknownOption(word, command)];
            if (command.Subcommands.Count > 0)
                return [new(
                    word,
                    $"is not a command. {Wording.Suggest(word, command.Subcommands.Select(subcommand => subcommand.Name))}")];
        }

        return [.. parsed.Errors.Select(error => new Fault("", $"{error.Message} See --help."))];
    }

    public static Fault UnknownOption(string word, Command command) =>
        new(
            word,
            $"is not an option of {command.Name}. " + Wording.Suggest(word.Split('=')[0], command.Options.Select(o => o.Name)));

    /// <summary>The command line's spelling of a camelCase option name.</summary>
    public static string OptionName(string camelCase) => $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(camelCase)}";

    /// <summary>Renames a fault's place from the library's name for an option to the command line's, if it is one.</summary>
    public static Fault NameOption(Fault fault, ParseResult parsed) =>
        OptionName(fault.Place) is var name && parsed.CommandResult.Command.Options.Any(option => option.Name == name)
            ? fault with { Place = name }
            : fault;
}
