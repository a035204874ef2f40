return await Solvers.Hosting.FarmHost.RunAsync(new Solvers.Results.ResultsService());
