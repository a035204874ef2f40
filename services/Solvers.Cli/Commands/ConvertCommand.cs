using System.CommandLine;

namespace Solvers.Cli;

/// <summary><c>solvers convert</c>: shows any file as the JSON that would be solved.</summary>
internal sealed class ConvertCommand : ToolCommand
{
    private readonly InstanceOutput _output;
    private readonly InputOptionSet _input;

    public ConvertCommand()
        : base(
            "convert",
            "Turns instance files into JSON, or into JSON Lines if there are several instances.",
            "solvers convert orders.csv --output orders.json",
            "solvers convert sch50.txt --instance 3 --due-factor 0.4") =>
        (_output, _input) = (new(this), new(this));

    protected override Task<int> RunAsync(ParseResult parsed, Terminal terminal)
    {
        var instances = _input.Load(parsed, terminal);
        _output.Write(instances.Select(loaded => loaded.Json), instances.Count, parsed, terminal);
        return Task.FromResult(ExitCode.Answered);
    }
}
