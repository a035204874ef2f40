using System.Text.Json;
using System.Text.Json.Nodes;

namespace Solvers.MockSolver;

/// <summary>What the <see cref="MockFamily"/> does with a run. It travels as the instance's name.</summary>
public sealed record MockWork
{
    /// <summary>The variable that makes a worker, of this build or of a released one, solve job shops by the mock.</summary>
    public static (string Name, string Value) Hook { get; } = ("DOTNET_STARTUP_HOOKS", typeof(MockWork).Assembly.Location);

    /// <summary>The parts that the run always has; by default as many as the farm asks for.</summary>
    public int? Parts { get; init; }

    /// <summary>The size of each part.</summary>
    public int Bytes { get; init; } = 1000;

    /// <summary>After this long a part yields, even if its slice is not over.</summary>
    public double? Seconds { get; init; }

    /// <summary>Whether each slice keeps raising the run's bound, and so reports its progress.</summary>
    public bool Improves { get; init; }

    /// <summary>Whether each slice sends bulletins, and tells in the run's notes whose it has heard.</summary>
    public bool Gossips { get; init; }

    /// <summary>A job shop with this work for its name.</summary>
    public string On(string shop)
    {
        var instance = JsonNode.Parse(shop)!;
        instance["name"] = JsonSerializer.Serialize(this);
        return instance.ToJsonString();
    }
}
