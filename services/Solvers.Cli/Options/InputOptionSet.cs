using System.CommandLine;
using Solvers.Catalog;
using Solvers.Core;

namespace Solvers.Cli;

/// <summary>The instance files of a command, and the options that become <see cref="ReadOptions"/>.</summary>
internal sealed class InputOptionSet
{
    private readonly Argument _files;

    /// <summary>Adds the argument and the options to a command.</summary>
    public InputOptionSet(Command command, bool oneFile = false)
    {
        _files = oneFile ? new Argument<string>("file") : new Argument<string[]>("files") { Arity = ArgumentArity.OneOrMore };
        _files.Description = "Instances as JSON, JSON Lines, CSV, xlsx or a benchmark layout; - is standard input.";
        command.Add(_files);
        foreach (var known in ReadOptions.Known)
            command.Add(
                new Option<string>(UsageFaults.OptionName(known.Name))
                {
                    HelpName = known.Value,
                    Description = known.Description,
                });
    }

    /// <summary>The read options that also apply to a schedule's file.</summary>
    public static ReadOptions ForSchedules(ParseResult parsed)
    {
        var options = ReadOptionsOf(parsed);
        return new ReadOptions { Encoding = options.Encoding, DecimalMark = options.DecimalMark };
    }

    /// <summary>
    /// Reads every instance, in order, and prints how the files were read. With solve options, it also makes sure that each
    /// instance can be solved with them, so that no batch stops halfway for a mistake.
    /// </summary>
    /// <exception cref="InvalidInputException">With the faults of all the files.</exception>
    public List<LoadedInstance> Load(ParseResult parsed, Terminal terminal, SolveOptions? solveOptions = null)
    {
        var paths = parsed.GetResult(_files)!.Tokens.Select(token => token.Value).ToList();
        if (paths.FirstOrDefault(path => path is ['-', _, ..] && !File.Exists(path)) is { } word)
            throw new InvalidInputException([UsageFaults.UnknownOption(word, parsed.CommandResult.Command)]);

        var options = ReadOptionsOf(parsed);
        List<LoadedInstance> instances = [];
        List<Fault> faults = [];
        foreach (var path in paths)
        {
            try
            {
                var name = options.Name ?? (path == InputFile.StandardInput ? null : Path.GetFileNameWithoutExtension(path));
                var loaded = InputFile.Read(path, terminal, content => InstanceFile.Read(content, options with { Name = name }));
                foreach (var note in loaded.SelectMany(item => item.Notes).Distinct())
                    terminal.Note($"{InputFile.Label(path)}: {note}");
                if (solveOptions is not null)
                    faults.AddRange(PlanFaults(loaded, solveOptions, path, parsed));
                instances.AddRange(loaded);
            }
            catch (InvalidInputException exception)
            {
                faults.AddRange(exception.Faults);
            }
        }

        return faults.Count == 0 ? instances : throw new InvalidInputException(faults);
    }

    private static ReadOptions ReadOptionsOf(ParseResult parsed) => ReadOptions.From(
        from known in ReadOptions.Known
        join option in parsed.CommandResult.Command.Options.OfType<Option<string>>()
            on UsageFaults.OptionName(known.Name) equals option.Name
        select KeyValuePair.Create<string, string?>(known.Name, parsed.GetValue(option)));

    private static List<Fault> PlanFaults(
        IReadOnlyList<LoadedInstance> loaded, SolveOptions options, string path, ParseResult parsed)
    {
        List<Fault> faults = [];
        for (var i = 0; i < loaded.Count && faults.Count < FaultList.MostListed; i++)
        {
            try
            {
                Solver.Plan(loaded[i].Instance, options);
            }
            catch (InvalidInputException exception)
            {
                var label = InputFile.Label(path) + (loaded.Count > 1 ? $": instance {i + 1}" : "");
                faults.AddRange(exception.Faults.Select(fault => InputFile.Within(label, UsageFaults.NameOption(fault, parsed))));
            }
        }

        return faults;
    }
}
