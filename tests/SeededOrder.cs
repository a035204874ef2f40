using System.Security.Cryptography;
using System.Text;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer<Solvers.Testing.SeededOrder>]
[assembly: TestMethodOrderer<Solvers.Testing.SeededOrder>]

namespace Solvers.Testing;

/// <summary>
/// Shuffles the tests of every project by TEST_ORDER_SEED. The runner's own order differs from checkout to checkout, so a test
/// that trips over what another left behind could not be repeated elsewhere.
/// </summary>
internal sealed class SeededOrder : ITestCollectionOrderer, ITestMethodOrderer
{
    private static readonly string? Seed = Environment.GetEnvironmentVariable("TEST_ORDER_SEED");

    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection => Shuffled(testCollections, collection => collection.TestCollectionDisplayName.Split(" (")[0]);

    public IReadOnlyCollection<T?> OrderTestMethods<T>(IReadOnlyCollection<T?> testMethods)
        where T : ITestMethod => Shuffled(testMethods, method => method?.MethodName);

    private static T[] Shuffled<T>(IEnumerable<T> items, Func<T, string?> nameOf) =>
        [.. items.OrderBy(item => BitConverter.ToUInt64(SHA256.HashData(Encoding.UTF8.GetBytes($"{Seed} {nameOf(item)}"))))];
}
