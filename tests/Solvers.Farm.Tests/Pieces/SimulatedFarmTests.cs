using System.Text;
using Solvers.Catalog;
using Solvers.FarmSimulation;

namespace Solvers.Farm.Tests;

public sealed class SimulatedFarmTests
{
    private static readonly Instance Shop = InstanceJson.Parse(Encoding.UTF8.GetBytes(Samples.Shop(9, 9, seed: 3)));

    [Fact]
    public void SplitProof_FindsTheOptimum_AndRepeatsOnAnyNumberOfThreads()
    {
        var optimum = Solver.Solve(Shop, new SolveOptions { Threads = 1, TimeLimit = 600 });

        // Workers so slow that this small proof takes them a minute are sure to split it.
        var model = new FarmModel(Workers: 6) { WorkPerSecond = optimum.Work / 60.0 };
        var (alone, together) = (Simulate(model, 3600, threads: 1), Simulate(model, 3600, threads: 3));

        Assert.Equal((true, optimum.Objective, optimum.Objective), (alone.IsProved, alone.End.Objective, alone.End.LowerBound));
        Assert.True(alone.BusyShare > 2.0 / model.Workers, $"The workers were busy for a share of {alone.BusyShare}.");
        Assert.Equal((alone.Seconds, alone.Work, alone.Slices), (together.Seconds, together.Work, together.Slices));
        Assert.Equal(alone.Progress, together.Progress);
    }

    private static SimulatedRun Simulate(FarmModel model, double seconds, int threads) =>
        new SimulatedFarm(Families.Named(Shop.Problem), Shop, new SolveOptions { TimeLimit = seconds }, model, threads).Run();
}
