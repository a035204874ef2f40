namespace Solvers.Farm.Tests;

/// <summary>What operators of job queues fear from workers. Each test starts the workers that it needs.</summary>
public sealed class WorkerFaultTests(FarmHolder holder, SharedServers servers) : SharedFarmTests(holder)
{
    [Fact]
    public async Task Sigterm_HandsTheWorkBack_WithAllItsProgress()
    {
        var first = await Farm.AddWorkerAsync(("SOLVERS_SLICE_SECONDS", "600"));
        var id = await Api.SubmitAsync(Samples.HardShop(), "timeLimit=3600");
        var before = await Eventually.GetAsync(
            () => Api.HistoryAsync(id), history => history.Slices is [_, { Stage: SliceStage.Running }]);

        Assert.Equal(0, await first.TerminateAsync());

        // The slice had ten minutes to go, and a worker that failed to hand it back would have been given up on.
        var after = await Eventually.GetAsync(() => Api.HistoryAsync(id), history => history.SliceCount == 2);
        Assert.Equal((SliceStage.Solved, before.Slices[1].StartedAt), (after.Slices[1].Stage, after.Slices[1].StartedAt));
        Assert.Equal(1, after.Slices[1].Opened);
        var handedBack = await Api.RunAsync(id);
        var second = await Farm.AddWorkerAsync();
        await Eventually.GetAsync(() => Api.HistoryAsync(id), history =>
            history.Slices.Any(slice => slice.Worker == second.Name && slice.Stage == SliceStage.Solved));
        Assert.True((await Api.CancelAsync(id)).Result.Objective <= handedBack.Result.Objective);
        Assert.Single((await Api.HistoryAsync(id)).Slices, slice => slice.Kind == Part.Whole.Kind);
    }

    [Fact]
    public async Task PartThatKillsItsWorker_FailsItsOwnRunAfterThreeAttempts_AndNoOther()
    {
        var worker = await Farm.AddWorkerAsync(("SOLVERS_SLOTS", "2"), ("SOLVERS_SLICE_SECONDS", "4"));

        // With a limit on work a run stays one part, so it is the same part that dies each time.
        var bystander = await Api.SubmitAsync(Samples.HardShop(1), "workLimit=5000000");
        var killer = await Api.SubmitAsync(Samples.HardShop(2), "workLimit=1000000000");
        await Api.AwaitScheduleAsync(bystander);
        var (deaths, lastDeath) = (0, DateTimeOffset.MinValue);
        while (!(await Api.RunAsync(killer)).HasEnded)
        {
            if ((await Api.HistoryAsync(killer)).Slices.Any(slice =>
                slice.Stage == SliceStage.Running && slice.StartedAt > lastDeath))
            {
                await worker.KillAsync();
                (deaths, lastDeath) = (deaths + 1, DateTimeOffset.UtcNow);
                worker.Start();
            }

            await Task.Delay(50);
        }

        var failed = await Api.RunAsync(killer);
        Assert.Equal((3, RunState.Failed), (deaths, failed.State));
        Assert.Contains("failed 3 times", failed.Error, StringComparison.Ordinal);
        Assert.Equal(RunState.Completed, (await Api.AwaitEndAsync(bystander)).State);
        Assert.InRange((await Api.HistoryAsync(bystander)).Slices.Count(slice => slice.Stage == SliceStage.Crashed), 0, 1);
    }

    [Fact]
    public async Task Cancel_WhileTheWorkersAreAway_IsNotLost()
    {
        var worker = await Farm.AddWorkerAsync();
        var started = await Api.SubmitAsync(Samples.HardShop(), "timeLimit=3600");
        await Api.AwaitScheduleAsync(started);
        await worker.KillAsync();
        var queued = await Api.SubmitAsync(Samples.HardShop(), "timeLimit=3600");

        Assert.Equal(RunState.Cancelled, (await Api.CancelAsync(queued)).State);
        await Api.CancelAsync(started);

        var cancelled = await Api.AwaitEndAsync(started);
        Assert.Equal(RunState.Cancelled, cancelled.State);
        Expect.ValidSchedule(Samples.HardShop(), cancelled.Result);
        await worker.StartAsync();
        await Api.SolveAsync(Samples.TinyShop, "priority=low");
        Assert.Null((await Api.RunAsync(queued)).StartedAt);
        Assert.Equivalent(cancelled, await Api.RunAsync(started));
    }

    [Fact]
    public async Task WorkerThatComesFirst_DoesNotHoardTheQueue()
    {
        var runs =
            (await Api.PostAsync<Acceptance>("batches?timeLimit=3600&seed=1&seed=2&seed=3&seed=4", Samples.HardShop())).Runs!;
        await Farm.AddWorkerAsync();
        await Api.AwaitScheduleAsync(runs[0]);

        // The broker counts as ready only what no consumer holds.
        await using var client = await AmqpClient.ConnectAsync(await servers.GetAsync());
        await Eventually.GetAsync(() => client.Channel.MessageCountAsync("job-shop"), ready => ready == 3);
    }

    [Fact]
    public async Task WorkerThatJoins_TakesAShareOfARunningInstance()
    {
        await Farm.AddWorkerAsync(("SOLVERS_SLICE_SECONDS", "600"));
        var id = await Api.SubmitAsync(Samples.HardShop(), "timeLimit=3600");
        await Eventually.GetAsync(() => Api.HistoryAsync(id), history => history.SliceCount > 0);

        await Farm.AddWorkerAsync(("SOLVERS_SLICE_SECONDS", "600"));

        var farm = await Eventually.GetAsync(
            () => Api.GetAsync<FarmView>("farm"), view => view.Workers.Count(worker => worker.Doing.Count > 0) == 2);
        Assert.All(farm.Workers.SelectMany(worker => worker.Doing), work => Assert.Equal(id, work.RunId));
    }

    [Fact]
    public async Task InstanceTooLargeForTheWorkersMemory_FailsWithAReason_AndTheWorkerLives()
    {
        var worker = await Farm.AddWorkerAsync(("SOLVERS_MEMORY_MB", "128"));

        var tooLarge = await Api.SolveAsync(Samples.UnitJobs(200_000));
        var alone = await Api.SolveAsync(Samples.UnitJobs(60_000));

        Assert.Equal(RunState.Failed, tooLarge.State);
        Assert.Contains("SOLVERS_MEMORY_MB", tooLarge.Error, StringComparison.Ordinal);
        Assert.Equal((SolveStatus.Optimal, true), (alone.Result.Status, worker.IsRunning));
    }

    [Fact]
    public async Task MessagesLostWithTheBrokersData_AreSentAgain()
    {
        var id = await Api.SubmitAsync(Samples.TinyShop);
        await using (var client = await AmqpClient.ConnectAsync(await servers.GetAsync()))
        {
            await using var db = Database.Open(Farm);
            await Eventually.GetAsync(() => Task.FromResult(db.Outbox.Count()), unsent => unsent == 0);
            Assert.True(await client.Channel.QueuePurgeAsync("job-shop") > 0);
        }

        await Farm.AddWorkerAsync();

        Assert.Equal(SolveStatus.Optimal, (await Api.AwaitEndAsync(id)).Result.Status);
    }

    protected override Task<TestFarm> StartFarmAsync() => servers.StartFarmAsync(0, ("SOLVERS_LOST_AFTER_SECONDS", "8"));

    /// <summary>A killed worker counts as a free slot for some seconds, for which the next test's run would be split.</summary>
    protected override async Task CleanUpAsync()
    {
        await Task.WhenAll(Farm.Workers.Where(worker => worker.IsRunning).Select(worker => worker.TerminateAsync()));
        await Eventually.GetAsync(() => Api.GetAsync<FarmView>("farm"), view => view.Workers.Count == 0);
    }
}
