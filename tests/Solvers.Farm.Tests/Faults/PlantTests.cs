using System.Text;
using Solvers.Catalog;

namespace Solvers.Farm.Tests;

/// <summary>A real shop of 200 orders on two workers, through the broker and the database.</summary>
public sealed class PlantTests(FarmHolder holder, SharedServers servers) : SharedFarmTests(holder)
{
    private static readonly string Plant = Encoding.UTF8.GetString(InstanceGenerator
        .WithFeatures("job-shop", jobs: 200, machines: 24, "total-tardiness=10,total-setup=1", "plant").Generate(seed: 1).Span);

    [Fact]
    public async Task Plant_SpreadsOverBothWorkers_SurvivesTheDeathOfOne_AndComesBackChecked()
    {
        var id = await Api.SubmitAsync(Plant, "timeLimit=12");
        var first = await Api.AwaitScheduleAsync(id);
        await Eventually.GetAsync(
            () => Api.GetAsync<FarmView>("farm"), view => view.Workers.Count(worker => worker.Doing.Count > 0) == 2);

        var (victim, survivor) = (Farm.Workers[0], Farm.Workers[1]);
        await victim.KillAsync();
        var death = DateTimeOffset.UtcNow;
        var ended = await Api.AwaitEndAsync(id);
        await victim.StartAsync();

        Assert.Equal((RunState.Completed, StopReason.TimeLimit), (ended.State, ended.StopReason));
        Assert.Contains((await Api.HistoryAsync(id)).Slices, slice =>
            slice.Worker == survivor.Name && slice.StartedAt > death && slice.Stage == SliceStage.Solved);
        Assert.True(ended.Result.Objective <= first.Result.Objective);
        ExpectAPlantsResult(ended.Result);
    }

    [Fact]
    public async Task CancelledPlant_KeepsItsSchedule_AndAnotherRunStartsFromIt()
    {
        var id = await Api.SubmitAsync(Plant, "timeLimit=3600");
        await Eventually.GetAsync(
            () => Api.HistoryAsync(id), history => history.Slices.Count(slice => slice.Stage == SliceStage.Solved) > 2);
        await Api.CancelAsync(id);
        var cancelled = await Api.AwaitEndAsync(id);
        Assert.Equal(RunState.Cancelled, cancelled.State);
        ExpectAPlantsResult(cancelled.Result);

        var workbook = await Api.Http.GetByteArrayAsync($"runs/{id}/result?format=xlsx", TestContext.Current.CancellationToken);
        using var form = new MultipartFormDataContent
        {
            { new StringContent(Plant), "instance", "plant.json" },
            { new ByteArrayContent(workbook), "startFrom", "plan.xlsx" },
        };
        using var response = await Api.SendAsync(HttpMethod.Post, "runs?workLimit=1", form);
        var byFile = await Api.AwaitEndAsync((await FarmApi.ReadAsync<Acceptance>(response)).Id);
        var byRun = await Api.SolveAsync(Plant, $"workLimit=1&startFrom={id}");
        var fromNothing = await Api.SolveAsync(Plant, "workLimit=1");

        Assert.True(cancelled.Result.Objective < fromNothing.Result.Objective);
        Assert.All([byFile, byRun], run => Assert.True(run.Result.Objective <= cancelled.Result.Objective));
        Assert.All([byFile, byRun], run => ExpectAPlantsResult(run.Result));
    }

    protected override Task<TestFarm> StartFarmAsync() => servers.StartFarmAsync(workers: 2);

    private static void ExpectAPlantsResult(SolveResult result)
    {
        Expect.ValidSchedule(Plant, result);
        Assert.Equal(result.Objective, 10 * result.Terms!["total-tardiness"] + result.Terms["total-setup"]);
        Assert.Equal(result.Terms["total-setup"], result.Schedule!.Sum(entry => entry.Setup));
        Assert.All(result.Schedule!, entry =>
            Assert.Equal($"{new DateTime(2027, 3, 1, 6, 0, 0).AddMinutes(entry.End):s}", entry.EndAt));
    }
}
