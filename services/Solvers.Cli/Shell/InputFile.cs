using Solvers.Core;

namespace Solvers.Cli;

/// <summary>Reads a file that the user named, or standard input for <c>-</c>.</summary>
internal static class InputFile
{
    public const string StandardInput = "-";

    /// <summary>Gives the content to a reader, and puts the file's name before each of its faults.</summary>
    public static T Read<T>(string path, Terminal terminal, Func<ReadOnlyMemory<byte>, T> read)
    {
        try
        {
            return read(Content(path, terminal));
        }
        catch (InvalidInputException exception)
        {
            throw new InvalidInputException([.. exception.Faults.Select(fault => Within(Label(path), fault))]);
        }
    }

    public static string Label(string path) => path == StandardInput ? "standard input" : path;

    public static Fault Within(string label, Fault fault) =>
        fault with { Place = fault.Place.Length == 0 ? label : $"{label}: {fault.Place}" };

    private static ReadOnlyMemory<byte> Content(string path, Terminal terminal)
    {
        try
        {
            if (path != StandardInput)
                return File.ReadAllBytes(path);
            using var buffer = new MemoryStream();
            terminal.Input.CopyTo(buffer);
            return buffer.GetBuffer().AsMemory(0, (int)buffer.Length);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException("", Directory.Exists(path) ? "is a folder. Name the files in it."
                : exception is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                    ? "does not exist. Check the path."
                : $"cannot be read. {exception.Message}");
        }
    }
}
