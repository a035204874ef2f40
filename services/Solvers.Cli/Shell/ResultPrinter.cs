using Solvers.Catalog;
using Solvers.Core;

namespace Solvers.Cli;

/// <summary>Prints results as they come, and holds back those for a form or a file that needs them all.</summary>
/// <param name="terminal">The standard streams.</param>
/// <param name="printed">The form for standard output; null for summaries alone.</param>
/// <param name="file">The file to write as well.</param>
internal sealed class ResultPrinter(Terminal terminal, ResultForm? printed, (string Path, ResultForm Form)? file)
{
    private readonly List<SolveResult> _held = [];
    private int _count;
    private bool _lacksAnswer;

    public bool WritesFile => file is not null;

    private bool PrintsAtEnd => printed is ResultForm.Csv or ResultForm.Xlsx;

    public void Print(SolveResult result)
    {
        _lacksAnswer |= result.Status == SolveStatus.Unknown || result.StopReason == StopReason.Failed;
        if (PrintsAtEnd || file is not null)
            _held.Add(result);
        if (_count++ > 0 && printed is null or ResultForm.Table)
            terminal.Output.WriteLine();
        if (printed is { } form && !PrintsAtEnd)
            ResultFile.Write(result, terminal.OutputBytes, form);
        else
            ResultText.WriteSummary(result, PrintsAtEnd ? terminal.Error : terminal.Output);
    }

    /// <summary>Writes what was held back, and returns the exit code that the results call for.</summary>
    public int Finish()
    {
        if (_held.Count > 0 && file is var (path, form))
        {
            Save(path, form);
        }
        else if (_held.Count > 0)
        {
            ResultFile.Write(_held, terminal.OutputBytes, printed!.Value);
        }

        return _lacksAnswer ? ExitCode.Failed : ExitCode.Answered;
    }

    private void Save(string path, ResultForm form)
    {
        try
        {
            using var content = new MemoryStream();
            ResultFile.Write(_held, content, form);
            File.WriteAllBytes(path, content.GetBuffer().AsSpan(0, (int)content.Length));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or InvalidInputException)
        {
            // Hours of solving must outlive a full disk, or a workbook that was opened in the meantime.
            if (printed is null)
                ResultFile.Write(_held, terminal.OutputBytes, ResultForm.Json);
            throw new RunFailedException(
                $"{path} could not be written, so the results are on standard output. {exception.Message}");
        }
    }
}
