using Solvers.Contracts;
using Solvers.Core;

namespace Solvers.Hosting;

/// <summary>Reads a parameter that names a member of an enumeration.</summary>
internal static class Choices
{
    /// <summary>The member, or null if the text is absent or, with a fault, unknown.</summary>
    public static T? Parse<T>(string? text, string parameter, FaultList faults)
        where T : struct, Enum
    {
        if (string.IsNullOrEmpty(text))
            return null;
        foreach (var member in Enum.GetValues<T>()
            .Where(member => FarmJson.Spell(member).Equals(text, StringComparison.OrdinalIgnoreCase)))
            return member;
        faults.Add(
            parameter,
            $"{Wording.Quote(text)} is not known. {Wording.Suggest(text, Enum.GetValues<T>().Select(FarmJson.Spell))}");
        return null;
    }

    /// <exception cref="InvalidInputException">The text names no member.</exception>
    public static T Parse<T>(string? text, string parameter, T fallback)
        where T : struct, Enum
    {
        var faults = new FaultList();
        var member = Parse<T>(text, parameter, faults);
        faults.ThrowIfAny();
        return member ?? fallback;
    }
}
