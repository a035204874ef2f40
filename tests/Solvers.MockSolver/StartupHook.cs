using System.Reflection;
using System.Runtime.CompilerServices;
using Solvers.Catalog;
using Solvers.Core;
using Solvers.MockSolver;

/// <summary>
/// Puts the <see cref="MockFamily"/> into a worker's catalog before the worker starts. The runtime looks for this class by its
/// name, in the assembly that DOTNET_STARTUP_HOOKS gives. So the product needs no seam for it, and a released build will do.
/// </summary>
internal static class StartupHook
{
    private const BindingFlags Hidden = BindingFlags.NonPublic | BindingFlags.Instance;

    public static void Initialize()
    {
        // An older worker has lower versions of the libraries than this assembly asks for.
        AppDomain.CurrentDomain.AssemblyResolve += (_, wanted) => new AssemblyName(wanted.Name) is { Version: not null } name
            ? Assembly.Load(name.Name!)
            : null;
        ReplaceJobShops();
    }

    /// <summary>A method of its own, since compiling it loads those libraries.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void ReplaceJobShops()
    {
        var mock = new MockFamily();
        var real = Families.Named(mock.Name);
        var holders = typeof(Families).GetFields(BindingFlags.NonPublic | BindingFlags.Static)
            .Select(field => field.GetValue(null)).OfType<object>();
        foreach (var holder in holders)
        {
            foreach (var field in holder.GetType().GetFields(Hidden))
            {
                if (field.GetValue(holder) == real)
                    field.SetValue(holder, mock);
                else if (field.GetValue(holder) is Family[] families && Array.IndexOf(families, real) is >= 0 and var index)
                    families[index] = mock;
            }
        }

        if (Families.Named(mock.Name) != mock)
            throw new InvalidOperationException("The catalog keeps its families where the mock cannot replace them.");
    }
}
