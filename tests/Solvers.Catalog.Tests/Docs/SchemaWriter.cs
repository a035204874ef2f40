using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Solvers.Core;

namespace Solvers.Catalog.Tests;

/// <summary>Derives JSON Schemas from the public records and their XML docs.</summary>
internal sealed partial class SchemaWriter
{
    private const string Dialect = "https://json-schema.org/draft/2020-12/schema";

    private readonly JsonObject _definitions = [];
    private readonly Dictionary<Assembly, Dictionary<string, XElement>> _docs = [];
    private readonly bool _isInput;

    private SchemaWriter(bool isInput) => _isInput = isInput;

    public static JsonObject Instances()
    {
        var writer = new SchemaWriter(isInput: true);
        var choices = Families.All.Select(family =>
        {
            var type = family.GetType().BaseType!.GenericTypeArguments[0];
            var reference = writer.Of(type, "");
            var definition = writer._definitions[type.Name]!;
            definition["properties"]!.AsObject().Insert(0, "problem", new JsonObject { ["const"] = family.Name });
            definition["properties"]!["$schema"] = new JsonObject { ["type"] = "string" };
            definition["required"]!.AsArray().Insert(0, "problem");
            return (JsonNode)reference;
        });
        return new JsonObject
        {
            ["$schema"] = Dialect,
            ["title"] = "Solvers instance",
            ["oneOf"] = new JsonArray([.. choices]),
            ["$defs"] = writer._definitions,
        };
    }

    public static JsonObject Results()
    {
        var writer = new SchemaWriter(isInput: false);
        var reference = writer.Of(typeof(SolveResult), "")["$ref"]!.DeepClone();
        return new JsonObject
        {
            ["$schema"] = Dialect,
            ["title"] = "Solvers result",
            ["$ref"] = reference,
            ["$defs"] = writer._definitions,
        };
    }

    private static JsonObject Parse(string json) => JsonNode.Parse(json)!.AsObject();

    private static string Camel(string name) => JsonNamingPolicy.CamelCase.ConvertName(name);

    // Sentences that point to C# members mean nothing in JSON.
    [GeneratedRegex(@" See [^.]*\.")]
    private static partial Regex Pointer();

    private JsonObject Of(Type type, string field)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type == typeof(string))
            return Parse(_isInput ? """{"type": ["string", "number"]}""" : """{"type": "string"}""");
        if (type == typeof(double))
            return Parse(_isInput && field is not ("due" or "dueFrom")
                ? """{"type": "number", "minimum": 0}"""
                : """{"type": "number"}""");
        if (type == typeof(int) || type == typeof(long))
            return Parse(_isInput ? """{"type": "integer", "minimum": 1}""" : """{"type": "integer"}""");
        if (type == typeof(bool))
            return Parse("""{"type": "boolean"}""");
        if (type.IsEnum)
            return new JsonObject
            {
                ["enum"] = new JsonArray(
                [.. Enum.GetNames(type).Select(name => (JsonNode)JsonNamingPolicy.KebabCaseLower.ConvertName(name))]),
            };
        if (type.IsGenericType)
        {
            var list = new JsonObject { ["type"] = "array", ["items"] = Of(type.GenericTypeArguments[0], field) };
            return field == "machines" ? new JsonObject { ["oneOf"] = new JsonArray(Of(typeof(int), field), list) } : list;
        }

        if (!_definitions.ContainsKey(type.Name))
            _definitions[type.Name] = type == typeof(Cost) ? CostForms() : Record(type);
        return new JsonObject { ["$ref"] = $"#/$defs/{type.Name}" };
    }

    private static JsonObject CostForms() => Parse("""
        {"description": "A non-decreasing function that is 0 at 0: a rate, fixed + rate·x^power, or straight lines through points.",
         "oneOf": [
           {"type": "number", "minimum": 0},
           {"type": "object", "additionalProperties": false, "properties": {
             "fixed": {"type": "number", "minimum": 0}, "rate": {"type": "number", "minimum": 0}, "power": {"type": "number", "exclusiveMinimum": 0}}},
           {"type": "object", "additionalProperties": false, "required": ["points"], "properties": {
             "points": {"type": "array", "minItems": 1, "items": {"type": "array", "minItems": 2, "maxItems": 2, "items": {"type": "number", "minimum": 0}}}}}]}
        """);

    private JsonObject Record(Type type)
    {
        var properties = type.GetProperties()
            .Where(property => property.CanWrite && !property.IsDefined(typeof(JsonIgnoreAttribute))).ToList();
        var fields = new JsonObject();
        foreach (var property in properties)
        {
            var schema = Of(property.PropertyType, Camel(property.Name));
            schema.Insert(
                0, "description", Summary(property.DeclaringType!, $"P:{property.DeclaringType!.FullName}.{property.Name}"));
            if (schema["description"] is null)
                schema.Remove("description");
            fields[Camel(property.Name)] = schema;
        }

        var record = new JsonObject
        {
            ["description"] = Summary(type, $"T:{type.FullName}"),
            ["type"] = "object",
            ["required"] = new JsonArray(
                [.. properties.Where(property => property.IsDefined(typeof(RequiredMemberAttribute))).Select(
                    property => (JsonNode)Camel(property.Name))]),
            ["properties"] = fields,
        };

        // An unknown field is a mistake in an instance, while results may gain fields.
        if (_isInput)
            record["additionalProperties"] = false;
        return record;
    }

    private string? Summary(Type owner, string member)
    {
        if (!_docs.TryGetValue(owner.Assembly, out var docs))
            _docs[owner.Assembly] = docs = XDocument.Load(Path.ChangeExtension(owner.Assembly.Location, "xml"))
                .Descendants("member")
                .ToDictionary(item => (string)item.Attribute("name")!);
        if (docs.GetValueOrDefault(member)?.Element("summary") is not { } summary)
            return null;
        var text = string.Concat(summary.Nodes().Select(node => node switch
        {
            XElement element when (element.Attribute("cref") ?? element.Attribute("name")) is { } target =>
                Camel(target.Value.Split('(')[0].Split('.')[^1]),
            XElement element => element.Value,
            _ => ((XText)node).Value,
        }));
        return Pointer().Replace(string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)), "");
    }
}
