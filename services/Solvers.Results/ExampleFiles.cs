namespace Solvers.Results;

/// <summary>The JSON files of the repository's examples folder, which travel inside this assembly.</summary>
internal static class ExampleFiles
{
    private const string Prefix = "examples/";

    /// <summary>Each file's name, without its extension, and its content.</summary>
    public static IReadOnlyList<(string Name, byte[] Content)> All { get; } =
    [
        .. typeof(ExampleFiles).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal).Select(name => (name[Prefix.Length..], Read(name))),
    ];

    /// <summary>The content of any file inside this assembly.</summary>
    public static byte[] Read(string resource)
    {
        using var content = new MemoryStream();
        using var stream = typeof(ExampleFiles).Assembly.GetManifestResourceStream(resource);
        stream?.CopyTo(content);
        return content.ToArray();
    }
}
