using System.Globalization;
using Solvers.Contracts;
using Solvers.Core;

namespace Solvers.Cli;

/// <summary>Prints runs as aligned text, one to a line.</summary>
internal static class RunTable
{
    private const int LongestName = 44;

    public static void Write(IReadOnlyList<RunView> runs, TextWriter output, bool withIds)
    {
        string[][] rows =
        [
            ["id", "state", "name", "problem", "status", "objective", "bound", "seconds", "algorithm"],
            .. runs.Select(run => new[]
            {
                $"{run.Id}", FarmJson.Spell(run.State), NameOf(run), run.Problem, FarmJson.Spell(run.Result.Status),
                Show(run.Result.Objective, "G9"), Show(run.Result.LowerBound, "G9"), Show(run.Result.Seconds, "0.00"),
                run.Result.Algorithm,
            }),
        ];
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        foreach (var row in rows)
        {
            var cells = row.Select((cell, column) =>
                column is >= 5 and <= 7 ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]));
            output.WriteLine(string.Join("  ", cells.Skip(withIds ? 0 : 2)).TrimEnd());
        }
    }

    private static string NameOf(RunView run) =>
        Wording.Printable(run.Name is { Length: > LongestName } name ? $"{name[..(LongestName - 1)]}…" : run.Name ?? "-");

    private static string Show(double? value, string format) => value?.ToString(format, CultureInfo.InvariantCulture) ?? "-";
}
