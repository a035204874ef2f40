using System.Globalization;
using System.Text;
using System.Text.Json;
using Solvers.Core;

namespace Solvers.Catalog;

/// <summary>A valid instance from a file.</summary>
/// <param name="Instance">The instance.</param>
/// <param name="Json">Its UTF-8 JSON form, which <see cref="InstanceJson.Parse"/> reads back.</param>
/// <param name="Notes">What the user should know about how the file was read, such as the columns that were ignored.</param>
public sealed record LoadedInstance(Instance Instance, ReadOnlyMemory<byte> Json, IReadOnlyList<string> Notes);

/// <summary>Reads instance files in every supported layout.</summary>
public static class InstanceFile
{
    /// <summary>Reads every instance of a file on disk.</summary>
    /// <exception cref="InvalidInputException">With every fault of the file.</exception>
    public static IReadOnlyList<LoadedInstance> Load(string path, ReadOptions? options = null) =>
        Read(File.ReadAllBytes(path), (options ?? new()) with { Name = options?.Name ?? Path.GetFileNameWithoutExtension(path) });

    /// <summary>Reads every instance of a file's content.</summary>
    /// <exception cref="InvalidInputException">With every fault of the file.</exception>
    public static IReadOnlyList<LoadedInstance> Read(ReadOnlyMemory<byte> content, ReadOptions? options = null)
    {
        var documents = content.Span.TrimStart(" \t\r\n"u8).StartsWith("{"u8) ? SplitJson(content) : [StandardJobShop(content.Span, options?.Name)];
        return [.. documents.Select(json => new LoadedInstance(InstanceJson.Parse(json), json, []))];
    }

    private static List<ReadOnlyMemory<byte>> SplitJson(ReadOnlyMemory<byte> content)
    {
        var documents = new List<ReadOnlyMemory<byte>>();
        var reader = new Utf8JsonReader(content.Span, new JsonReaderOptions { AllowMultipleValues = true });
        while (reader.Read())
        {
            var start = (int)reader.TokenStartIndex;
            reader.Skip();
            documents.Add(content[start..(int)reader.BytesConsumed]);
        }

        return documents;
    }

    private static ReadOnlyMemory<byte> StandardJobShop(ReadOnlySpan<byte> content, string? name)
    {
        var jobs = Encoding.UTF8.GetString(content).Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Where(line => !line.StartsWith('#')).Skip(1)
            .Select(line => new
            {
                operations = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Chunk(2)
                    .Select(pair => new { machine = pair[0], duration = double.Parse(pair[1], CultureInfo.InvariantCulture) }),
            });
        return JsonSerializer.SerializeToUtf8Bytes(new { problem = "job-shop", name, jobs });
    }
}
