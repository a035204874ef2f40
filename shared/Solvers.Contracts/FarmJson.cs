using System.Text.Json;
using System.Text.Json.Serialization;

namespace Solvers.Contracts;

/// <summary>The JSON conventions of the API, the messages and the stored documents.</summary>
public static class FarmJson
{
    /// <summary>Camel-case names, kebab-case enumerations and no nulls, as clients see them.</summary>
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    // Between services a bound may be infinite. No shape that a client sees holds one.
    private static JsonSerializerOptions WithInfinities { get; } =
        new(Options) { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    /// <summary>Applies the conventions to a host's own settings.</summary>
    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower));
        return options;
    }

    /// <summary>Encodes a value for storage or for another service.</summary>
    public static byte[] Pack<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, WithInfinities);

    /// <summary>Decodes what <see cref="Pack"/> wrote.</summary>
    public static T Unpack<T>(ReadOnlySpan<byte> json) =>
        JsonSerializer.Deserialize<T>(json, WithInfinities) ?? throw new JsonException($"Expected a {typeof(T).Name}, not null.");

    /// <summary>An enumeration's member as clients spell it.</summary>
    public static string Spell<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
