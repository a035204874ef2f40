using System.Text.Json;

namespace Solvers.Testing;

/// <summary>A small instance whose optimum was found by exhaustive search; null if it has no schedule.</summary>
public sealed record ConformanceCase(string Class, double? Optimum, JsonElement Instance)
{
    public static IReadOnlyList<ConformanceCase> All { get; } =
        [.. Directory.GetFiles(Repository.PathOf("tests/conformance"), "*.jsonl")
            .Order().SelectMany(File.ReadLines).Select(Parse)];

    public string Name => Instance.GetProperty("name").GetString()!;

    public string Problem => Instance.GetProperty("problem").GetString()!;

    private static ConformanceCase Parse(string line) =>
        JsonSerializer.Deserialize<ConformanceCase>(line, JsonSerializerOptions.Web)!;
}
