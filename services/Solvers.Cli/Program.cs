using System.CommandLine;
using Solvers.Catalog;
using Solvers.Core;

var files = new Argument<string[]>("files");
var json = new Option<bool>("--json");
var time = new Option<double?>("--time-limit");
var work = new Option<long?>("--work-limit");
var threads = new Option<int?>("--threads");
var seed = new Option<int>("--seed");
var algorithm = new Option<string>("--algorithm");
var epsilon = new Option<double?>("--epsilon");
var solve = new Command("solve") { files, json, time, work, threads, seed, algorithm, epsilon };
solve.SetAction(parsed =>
{
    var options = new SolveOptions
    {
        TimeLimit = parsed.GetValue(time),
        WorkLimit = parsed.GetValue(work),
        Threads = parsed.GetValue(threads),
        Seed = parsed.GetValue(seed),
        Algorithm = parsed.GetValue(algorithm),
        Epsilon = parsed.GetValue(epsilon),
    };
    foreach (var loaded in parsed.GetRequiredValue(files).SelectMany(path => InstanceFile.Load(path)))
    {
        var result = Solver.Solve(loaded.Instance, options);
        Console.WriteLine(ResultJson.Write(parsed.GetValue(json) ? result : result with { Schedule = null, CriticalChain = null }));
    }
});
return new RootCommand { solve }.Parse(args).Invoke();
