using Solvers.Testing;

namespace Solvers.FarmTesting;

/// <summary>The product's programs, as built in the same configuration as the tests.</summary>
public static class BuiltProgram
{
    public static string Configuration { get; } = new DirectoryInfo(AppContext.BaseDirectory).Name;

    public static string Tool => Repository.PathOf($"artifacts/bin/Solvers.Cli/{Configuration}/solvers.dll");

    /// <summary>Submission, Worker or Results.</summary>
    public static string Service(string name) =>
        Repository.PathOf($"artifacts/bin/Solvers.{name}/{Configuration}/Solvers.{name}.dll");
}
