using System.CommandLine;
using Solvers.Catalog;
using Solvers.Core;

namespace Solvers.Cli;

/// <summary>The options that say where results go, and in which form.</summary>
internal sealed class OutputOptionSet
{
    private readonly Option<bool> _json = new("--json") { Description = "Prints each result as one line of JSON." };
    private readonly Option<string> _file = new("--output", "-o")
    {
        HelpName = "file",
        Description = "Writes the results to a .json, .jsonl, .csv, .xlsx or .txt file.",
    };
    private readonly Option<string> _form = new("--output-format")
    {
        HelpName = "table|json|csv|xlsx",
        Description = "The form of the results, whatever the file's name.",
    };

    /// <summary>Adds the options to a command.</summary>
    public OutputOptionSet(Command command)
    {
        command.Add(_json);
        command.Add(_file);
        command.Add(_form);
    }

    /// <summary>Whether <c>--json</c> was given.</summary>
    public bool IsJson(ParseResult parsed) => parsed.GetValue(_json);

    /// <summary>Call it before solving, so that no work is done for a file that cannot be written.</summary>
    /// <exception cref="InvalidInputException">The options contradict each other, or the file cannot be written.</exception>
    public ResultPrinter Open(ParseResult parsed, Terminal terminal)
    {
        var chosen = parsed.GetValue(_form) is { } word ? FormNamed(word) : (ResultForm?)null;
        if (parsed.GetValue(_file) is { } path and not "-")
        {
            var form = chosen ?? FormOfFile(path, IsJson(parsed));
            OutputFile.Demand(path, _file.Name, parsed);
            return new ResultPrinter(terminal, IsJson(parsed) ? ResultForm.Json : null, (path, form));
        }

        if (IsJson(parsed) && chosen is not (null or ResultForm.Json))
            throw new InvalidInputException(_form.Name, "contradicts --json. Keep one of them.");
        if (chosen == ResultForm.Xlsx && terminal.OutputIsScreen)
            throw new InvalidInputException(_form.Name, "is xlsx, which a terminal cannot show. Add --output FILE.xlsx.");
        return new ResultPrinter(terminal, chosen ?? (IsJson(parsed) ? ResultForm.Json : ResultForm.Table), null);
    }

    private ResultForm FormNamed(string word) => word.ToLowerInvariant() switch
    {
        "table" => ResultForm.Table,
        "json" => ResultForm.Json,
        "csv" => ResultForm.Csv,
        "xlsx" => ResultForm.Xlsx,
        _ => throw new InvalidInputException(_form.Name, $"{Wording.Quote(word)} is not known. Use table, json, csv or xlsx."),
    };

    private ResultForm FormOfFile(string path, bool json) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".json" or ".jsonl" => ResultForm.Json,
        ".csv" => ResultForm.Csv,
        ".xlsx" => ResultForm.Xlsx,
        _ when json => ResultForm.Json,
        ".txt" => ResultForm.Table,
        _ => throw new InvalidInputException(
            _file.Name,
            $"{Wording.Quote(path)} does not end in .json, .jsonl, .csv, .xlsx or .txt. Rename it, or add --output-format."),
    };
}
