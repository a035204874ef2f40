namespace Solvers.Farm.Tests;

/// <summary>The API is the same in every mode, so each of its tests runs in both.</summary>
public abstract partial class ApiTests(FarmHolder holder) : SharedFarmTests(holder);

public sealed class EmbeddedApiTests(FarmHolder holder) : ApiTests(holder)
{
    protected override Task<TestFarm> StartFarmAsync() =>
        TestFarm.StartEmbeddedAsync(("SOLVERS_SLICE_SECONDS", "1"), ("SOLVERS_THREADS", "1"));
}

public sealed class SeparateProcessesApiTests(FarmHolder holder, SharedServers servers) : ApiTests(holder)
{
    protected override Task<TestFarm> StartFarmAsync() => servers.StartFarmAsync();
}
