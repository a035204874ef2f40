using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Solvers.Catalog;
using Solvers.Core;

namespace Solvers.Benchmarks;

/// <summary>Solves a file with a build of the tool, in a process of its own.</summary>
internal static class ToolRun
{
    public static SolveResult Solve(string tool, string path, double seconds, SuiteSettings settings)
    {
        string[] arguments =
        [
            tool, "solve", path, "--json", "--threads", $"{settings.Threads}", "--seed", $"{settings.Seed ?? 0}",
            "--time-limit", (settings.Seconds ?? seconds).ToString(CultureInfo.InvariantCulture),
            .. settings.Focus is { } focus && KnowsFocus(tool) ? ["--focus", $"{focus}".ToLowerInvariant()] : (string[])[],
        ];
        return JsonSerializer.Deserialize<SolveResult>(Output(arguments), ResultJson.Options)!;
    }

    /// <summary>Release 0.1.0 does not, and runs as it always does.</summary>
    private static bool KnowsFocus(string tool) =>
        Output([tool, "solve", "--help"]).Contains("--focus", StringComparison.Ordinal);

    private static string Output(string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return output;
    }
}
