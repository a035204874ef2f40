using System.Reflection;
using System.Security.Cryptography;
using Solvers.Catalog;

namespace Solvers.Worker;

/// <summary>
/// Names the exact code that reads and solves instances in this process. A nogood that is read in another build's encoding would
/// make a false proof, and a version number does not change with every edit. The compiler's id of a module does.
/// </summary>
internal static class SolverBuild
{
    public static string Id { get; } = Convert.ToHexStringLower(SHA256.HashData(
        [.. WithOwnReferences(typeof(Families).Assembly).Select(assembly => assembly.ManifestModule.ModuleVersionId)
            .Distinct().Order().SelectMany(id => id.ToByteArray())]));

    private static IEnumerable<Assembly> WithOwnReferences(Assembly assembly) => assembly.GetReferencedAssemblies()
        .Where(reference => reference.Name?.StartsWith("Solvers.", StringComparison.Ordinal) == true)
        .Select(Assembly.Load).SelectMany(WithOwnReferences).Append(assembly);
}
