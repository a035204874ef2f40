using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Solvers.FarmTesting;

/// <summary>A service, or an embedded farm, as a process that can be killed and started again at the same address.</summary>
public sealed class FarmProcess(string name, IReadOnlyList<string> arguments, IReadOnlyDictionary<string, string?> variables)
    : IAsyncDisposable
{
    private const int LongestLog = 20_000;
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false })
    {
        Timeout = Eventually.Patience,
    };

    private readonly ConcurrentQueue<string> _log = new();
    private Process? _process;

    public string Name => name;

    public string Program { get; init; } = "dotnet";

    /// <summary>Those of its next start.</summary>
    public IReadOnlyList<string> Arguments { get; set; } = arguments;

    public Uri Address { get; } = new($"http://127.0.0.1:{Ports.Free()}");

    public bool IsRunning => _process is { HasExited: false };

    /// <summary>The process, while it runs.</summary>
    public Process Process => _process ?? throw new InvalidOperationException($"{name} has not started.");

    /// <summary>The latest lines of its output, over all its starts.</summary>
    public string Log => string.Join('\n', _log);

    public void Start()
    {
        if (IsRunning)
            return;
        var start = Command.StartInfo(Program, Arguments, variables);
        start.Environment["SOLVERS_URLS"] = Address.GetLeftPart(UriPartial.Authority);
        start.Environment["SOLVERS_WORKER_NAME"] = name;
        _process?.Dispose();
        _process = Process.Start(start)!;
        _process.OutputDataReceived += Record;
        _process.ErrorDataReceived += Record;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>Starts it unless it runs, and waits until it has its database and its broker.</summary>
    public async Task StartAsync()
    {
        Start();
        await AwaitReadinessAsync("Healthy");
    }

    public async Task<string> ReadinessAsync()
    {
        if (!IsRunning)
            throw new InvalidOperationException($"{name} has ended.\n{Log}");
        try
        {
            using var response = await Http.GetAsync(new Uri(Address, "/health/ready"));
            return await response.Content.ReadAsStringAsync();
        }
        catch (HttpRequestException exception)
        {
            return exception.Message;
        }
    }

    public Task AwaitReadinessAsync(string expected) => Eventually.GetAsync(ReadinessAsync, readiness => readiness == expected);

    public Task AwaitLogAsync(string text) =>
        Eventually.GetAsync(() => Task.FromResult(Log), log => log.Contains(text, StringComparison.Ordinal), $"logged: {text}");

    public Task<string> MetricsAsync() => Http.GetStringAsync(new Uri(Address, "/metrics"));

    /// <summary>Waits until a line of its metrics matches a pattern.</summary>
    public Task AwaitMetricAsync(string pattern) =>
        Eventually.GetAsync(MetricsAsync, page => Regex.IsMatch(page, pattern, RegexOptions.Multiline), pattern);

    /// <summary>Ends it as <c>kill -9</c> does.</summary>
    public async Task KillAsync()
    {
        _process?.Kill();
        await (_process?.WaitForExitAsync() ?? Task.CompletedTask);
    }

    /// <summary>Sends SIGTERM, and returns the exit code.</summary>
    public async Task<int> TerminateAsync()
    {
        await Command.SignalAsync("TERM", Process.Id);
        await Process.WaitForExitAsync().WaitAsync(Eventually.Patience);
        return Process.ExitCode;
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        _process?.Dispose();
        _process = null;
    }

    private void Record(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is not null)
            _log.Enqueue(line.Data);
        if (_log.Count > LongestLog)
            _log.TryDequeue(out _);
    }
}
