namespace Solvers.Core;

/// <summary>
/// A JSON path up to two lists deep. It becomes text only when a fault needs it, so naming the place of each of a
/// million values costs nothing.
/// </summary>
public readonly record struct Place
{
    private string? Outer { get; init; }

    private int OuterIndex { get; init; }

    private string? Inner { get; init; }

    private int InnerIndex { get; init; }

    private string? Name { get; init; }

    /// <summary>A field outside any list, such as <c>budget</c> or <c>window.minWidth</c>.</summary>
    public static implicit operator Place(string field) => new() { Name = field };

    /// <summary>The job at a 0-based index.</summary>
    public static Place Job(int index) => default(Place).Item("jobs", index);

    /// <summary>An item of a list in this object.</summary>
    public Place Item(string list, int index) =>
        Outer is null ? new() { Outer = list, OuterIndex = index } : this with { Inner = list, InnerIndex = index };

    /// <summary>A field of this object.</summary>
    public Place Field(string name) => this with { Name = Name is null ? name : $"{Name}.{name}" };

    /// <inheritdoc/>
    public override string ToString() => string.Join('.', new[]
    {
        Outer is null ? null : $"{Outer}[{OuterIndex}]",
        Inner is null ? null : $"{Inner}[{InnerIndex}]",
        Name,
    }.OfType<string>());
}
