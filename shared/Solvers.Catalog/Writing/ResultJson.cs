using System.Text.Json;
using System.Text.Json.Serialization;
using Solvers.Core;

namespace Solvers.Catalog;

/// <summary>The JSON form of a result.</summary>
public static class ResultJson
{
    /// <summary>The settings that give the documented field names and values, for embedding a result in other JSON.</summary>
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    /// <summary>The result on one line.</summary>
    public static string Write(SolveResult result) => JsonSerializer.Serialize(result, Options);
}
