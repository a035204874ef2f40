using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Solvers.Cli;

/// <summary>
/// The option that says where instances go, and their writing: one with a line for each job, several as JSON Lines.
/// </summary>
internal sealed class InstanceOutput
{
    private readonly Option<string> _file = new("--output", "-o")
    {
        HelpName = "file",
        Description = "Writes to a file instead of standard output.",
    };

    /// <summary>Adds the option to a command.</summary>
    public InstanceOutput(Command command) => command.Add(_file);

    /// <summary>Writes instances, each given as JSON on one line.</summary>
    public void Write(IEnumerable<ReadOnlyMemory<byte>> instances, int count, ParseResult parsed, Terminal terminal)
    {
        var path = parsed.GetValue(_file) is { } given and not "-" ? given : null;
        if (path is not null)
            OutputFile.Demand(path, _file.Name, parsed);
        using var file = path is null ? null : File.Create(path);
        var output = new BufferedStream(file ?? terminal.OutputBytes, 1 << 16);
        foreach (var json in instances)
        {
            if (count > 1 || path?.EndsWith(".jsonl", StringComparison.OrdinalIgnoreCase) == true)
                output.Write(json.Span);
            else
                WriteSpread(json, output);
            output.Write("\n"u8);
        }

        output.Flush();
    }

    private static void WriteSpread(ReadOnlyMemory<byte> json, Stream output)
    {
        using var document = JsonDocument.Parse(json);
        var before = "{\n  \""u8;
        foreach (var member in document.RootElement.EnumerateObject())
        {
            output.Write(before);
            before = ",\n  \""u8;
            output.Write(JsonMarshal.GetRawUtf8PropertyName(member));
            output.Write("\": "u8);
            if (member.Value.ValueKind == JsonValueKind.Array && member.Value.GetArrayLength() > 0)
                WriteList(member.Value, output);
            else
                output.Write(JsonMarshal.GetRawUtf8Value(member.Value));
        }

        output.Write("\n}"u8);
    }

    private static void WriteList(JsonElement list, Stream output)
    {
        var before = "[\n    "u8;
        foreach (var item in list.EnumerateArray())
        {
            output.Write(before);
            before = ",\n    "u8;
            output.Write(JsonMarshal.GetRawUtf8Value(item));
        }

        output.Write("\n  ]"u8);
    }
}
