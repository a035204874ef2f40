namespace Solvers.Core;

/// <summary>A scheduling problem. Each family derives its own immutable record, with the fields of its JSON form.</summary>
public abstract record Instance
{
    /// <summary>The name of the family, such as <c>job-shop</c>.</summary>
    public abstract string Problem { get; }

    /// <summary>Free text, repeated in the result.</summary>
    public string? Name { get; init; }
}
