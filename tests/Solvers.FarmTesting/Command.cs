using System.Diagnostics;
using System.Globalization;
using Solvers.Testing;

namespace Solvers.FarmTesting;

/// <summary>A program that has run to its end.</summary>
public sealed record Command(int ExitCode, string Output, string Error)
{
    public static async Task<Command> RunAsync(
        string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string?>? variables = null, string input = "")
    {
        using var process = Process.Start(StartInfo(program, arguments, variables))!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (input.Length > 0)
            await process.StandardInput.WriteAsync(input);
        process.StandardInput.Close();
        try
        {
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(5));
        }
        catch (TimeoutException)
        {
            process.Kill(entireProcessTree: true);
            throw;
        }

        return new Command(process.ExitCode, await output, await error);
    }

    /// <summary>Runs the built <c>solvers</c> tool.</summary>
    public static Task<Command> SolversAsync(params string[] arguments) => RunAsync("dotnet", [BuiltProgram.Tool, .. arguments]);

    /// <summary>Runs a script at the top of the checkout, and returns its output. Any failing line fails it.</summary>
    public static async Task<string> BashAsync(string script, params (string Name, string Value)[] variables)
    {
        var named = variables.ToDictionary(pair => pair.Name, pair => (string?)pair.Value);
        return (await RunAsync("bash", ["-euc", $"cd \"$0\"\n{script}", Repository.Root], named)).DemandSuccess().Output;
    }

    public static async Task SignalAsync(string signal, int processId) =>
        (await RunAsync("bash", ["-c", "kill -s \"$0\" \"$1\"", signal, processId.ToString(CultureInfo.InvariantCulture)]))
            .DemandSuccess();

    public Command DemandSuccess() =>
        ExitCode == 0 ? this : throw new InvalidOperationException($"Exit code {ExitCode}.\n{Output}\n{Error}");

    /// <summary>None of the developer's own settings may point a test's process at a farm or a collector of theirs.</summary>
    internal static ProcessStartInfo StartInfo(
        string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string?>? variables)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var name in start.Environment.Keys.Where(name =>
            name.StartsWith("SOLVERS_", StringComparison.Ordinal) || name.StartsWith("OTEL_", StringComparison.Ordinal)).ToList())
            start.Environment.Remove(name);
        start.Environment["MASSTRANSIT_USAGE_TELEMETRY"] = "false";
        foreach (var (name, value) in variables ?? new Dictionary<string, string?>())
            start.Environment[name] = value;
        return start;
    }
}
