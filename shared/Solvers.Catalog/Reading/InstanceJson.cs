using System.Text.Json;
using Solvers.Core;

namespace Solvers.Catalog;

/// <summary>The JSON form of an instance. Every other layout is converted to it, and it is what a farm stores.</summary>
public static class InstanceJson
{
    internal static JsonDocumentOptions Lenient { get; } =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = 32 };

    /// <summary>Reads and validates one instance from UTF-8 JSON.</summary>
    /// <exception cref="InvalidInputException">With every fault of the instance.</exception>
    public static Instance Parse(ReadOnlyMemory<byte> json)
    {
        try
        {
            using var document = JsonDocument.Parse(json, Lenient);
            var problem = FieldReader.Read(document.RootElement, new FaultList(), fields => fields.Text("problem"))
                ?? throw new InvalidInputException("problem", $"is missing. Add one of {string.Join(", ", Families.All.Select(family => family.Name))}.");
            return Families.Named(problem).Read(document.RootElement);
        }
        catch (JsonException exception)
        {
            throw new InvalidInputException($"line {exception.LineNumber + 1}", $"is not valid JSON: {exception.Message}");
        }
    }
}
