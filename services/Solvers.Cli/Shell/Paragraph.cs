using Solvers.Core;

namespace Solvers.Cli;

/// <summary>Prose for a terminal.</summary>
internal static class Paragraph
{
    private const int Width = 100;

    /// <summary>Writes text after a lead, and breaks it into lines that are indented as far as the lead is long.</summary>
    public static void Write(TextWriter output, string lead, string text)
    {
        var line = lead;
        foreach (var word in Wording.Printable(text).Split(' '))
        {
            if (line.Length > lead.Length && line.Length + word.Length > Width)
            {
                output.WriteLine(line.TrimEnd());
                line = new string(' ', lead.Length);
            }

            line += $"{word} ";
        }

        output.WriteLine(line.TrimEnd());
    }
}
