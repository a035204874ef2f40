using System.CommandLine;
using Solvers.Core;

namespace Solvers.Cli;

/// <summary>Guards a file that the user asked to have written.</summary>
internal static class OutputFile
{
    /// <summary>Makes sure that the file can be written and is none of the command's inputs, and leaves it as it is.</summary>
    /// <exception cref="InvalidInputException">It cannot, or it is.</exception>
    public static void Demand(string path, string option, ParseResult parsed)
    {
        try
        {
            var existed = Path.Exists(path);
            var inputs = parsed.CommandResult.Children.OfType<System.CommandLine.Parsing.ArgumentResult>()
                .SelectMany(argument => argument.Tokens);
            if (existed && inputs.Any(input => input.Value.Length > 0 && Resolved(input.Value) == Resolved(path)))
                throw new InvalidInputException(
                    option, $"{Wording.Quote(path)} is also an input, which would be lost. Choose another name.");
            File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write).Dispose();
            if (!existed)
                File.Delete(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(option, $"{Wording.Quote(path)} cannot be written. {exception.Message}");
        }
    }

    private static string Resolved(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName : null)
            ?? Path.GetFullPath(path);
}
