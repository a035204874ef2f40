return await Solvers.Hosting.FarmHost.RunAsync(new Solvers.Submission.SubmissionService());
