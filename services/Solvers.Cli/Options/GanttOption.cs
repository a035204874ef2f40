using System.CommandLine;
using Solvers.Catalog;
using Solvers.Core;

namespace Solvers.Cli;

/// <summary>The option that draws a result's schedule into a file.</summary>
internal sealed class GanttOption
{
    private readonly Option<string> _file = new("--gantt")
    {
        HelpName = "file.svg",
        Description = "Draws the schedule as a Gantt chart.",
    };

    /// <summary>Adds the option to a command.</summary>
    public GanttOption(Command command) => command.Add(_file);

    /// <summary>Call it before solving, so that no work is done for a chart that cannot be written.</summary>
    /// <exception cref="InvalidInputException">The file cannot be written, or there are several instances.</exception>
    public void Demand(ParseResult parsed, int instances)
    {
        if (parsed.GetValue(_file) is not { } path)
            return;
        if (!path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
            throw new InvalidInputException(
                _file.Name, $"{Wording.Quote(path)} does not end in .svg, and the chart is SVG. Rename it.");
        if (instances > 1)
            throw new InvalidInputException(
                _file.Name, $"draws one schedule, but there are {instances} instances. Pick one with --instance.");
        OutputFile.Demand(path, _file.Name, parsed);
    }

    /// <summary>Writes the chart, if one was asked for.</summary>
    public void Write(ParseResult parsed, Terminal terminal, Instance instance, SolveResult result)
    {
        if (parsed.GetValue(_file) is not { } path)
            return;
        try
        {
            if (result.Schedule is null)
                terminal.Error.WriteLine($"There is no schedule, so {path} was not written.");
            else
                File.WriteAllText(path, GanttChart.Svg(instance, result));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new RunFailedException($"{path} could not be written. {exception.Message}");
        }
    }
}
