using System.CommandLine;
using System.Text;
using Solvers.Core;

namespace Solvers.Cli;

/// <summary>The standard streams. Answers go to the output; notes, progress and errors never do.</summary>
internal sealed class Terminal : InvocationConfiguration
{
    public Terminal(Stream input, Stream output, TextWriter error)
    {
        (Input, OutputBytes, Error) = (input, output, error);
        Output = new StreamWriter(output, new UTF8Encoding(false)) { AutoFlush = true };
        EnableDefaultExceptionHandler = false;

        // The parser would end the process two seconds after Ctrl-C. Commands that have something to save use Interruption.
        ProcessTerminationTimeout = null;
    }

    public Stream Input { get; }

    /// <summary>The stream under <see cref="InvocationConfiguration.Output"/>.</summary>
    public Stream OutputBytes { get; }

    /// <summary>Whether a person watches the error stream, so that a line may be redrawn there.</summary>
    public bool ShowsProgress { get; init; }

    /// <summary>Whether the output is a screen, which cannot take a workbook.</summary>
    public bool OutputIsScreen { get; init; }

    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
            Console.OutputEncoding = new UTF8Encoding(false);
        var error = new StreamWriter(Console.OpenStandardError(), new UTF8Encoding(false)) { AutoFlush = true };
        return new Terminal(Console.OpenStandardInput(), Console.OpenStandardOutput(), TextWriter.Synchronized(error))
        {
            ShowsProgress = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb",
            OutputIsScreen = !Console.IsOutputRedirected,
        };
    }

    public void Note(string text) => Error.WriteLine($"note: {Wording.Printable(text)}");
}
