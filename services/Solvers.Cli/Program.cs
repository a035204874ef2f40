using Solvers.Cli;

return await Tool.RunAsync(args, Terminal.OfProcess());
