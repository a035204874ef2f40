using System.Diagnostics;
using System.Globalization;
using Solvers.Core;

namespace Solvers.Cli;

/// <summary>
/// One line with the time, objective, bound and gap, redrawn on a terminal and wiped at the end. Silent when piped.
/// </summary>
internal sealed class ProgressLine : IDisposable
{
    private const int LongestName = 16;
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(200);

    private readonly Lock _gate = new();
    private readonly long _startedAt = Stopwatch.GetTimestamp();
    private readonly TextWriter _screen;
    private readonly string _name;
    private Timer? _timer;
    private SolveProgress _latest;
    private int _drawn;

    public ProgressLine(Terminal terminal, string? name)
    {
        _screen = terminal.Error;
        _name = Wording.Printable(name is { Length: > LongestName } ? $"{name[..(LongestName - 1)]}…" : name ?? "");
        if (terminal.ShowsProgress)
            _timer = new Timer(_ => Draw(), null, Period, Period);
    }

    /// <summary>
    /// Takes the latest state, from any thread. It is drawn on the next tick, so a solver never waits for the screen.
    /// </summary>
    public void Report(SolveProgress progress)
    {
        lock (_gate)
            _latest = progress;
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _timer?.Dispose();
            _timer = null;
            if (_drawn > 0)
                _screen.Write($"\r{new string(' ', _drawn)}\r");
        }
    }

    private static string Show(double? value) => value?.ToString("G9", CultureInfo.InvariantCulture) ?? "-";

    private void Draw()
    {
        lock (_gate)
        {
            if (_timer is null)
                return;
            var (_, objective, bound) = _latest;
            var gap = objective is { } upper && bound is { } lower
                ? FormattableString.Invariant($"{100 * Tolerance.Gap(upper, lower):0.00}%")
                : "-";
            var seconds = Stopwatch.GetElapsedTime(_startedAt).TotalSeconds;
            var line = FormattableString.Invariant(
                $"{_name} {seconds:0.0} s  objective {Show(objective)}  bound {Show(bound)}  gap {gap}");
            _screen.Write($"\r{line.PadRight(_drawn)}");
            _drawn = Math.Max(_drawn, line.Length);
        }
    }
}
