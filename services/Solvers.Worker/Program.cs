return await Solvers.Hosting.FarmHost.RunAsync(new Solvers.Worker.WorkerService());
