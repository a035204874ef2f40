using System.CommandLine;
using Solvers.FarmBenchmarks;

var file = new Argument<FileInfo>("file") { Description = "An instance that one thread takes 30 s or more to prove." };
file.AcceptExistingOnly();
var seeds = new Option<int>("--seeds") { Description = "How many seeds to try.", DefaultValueFactory = _ => 1 };
var algorithm = new Option<string>("--algorithm") { Description = "The algorithm to ask for." };
var minutes = new Option<int>("--minutes") { Description = "How long to go on.", DefaultValueFactory = _ => 10 };
var warmUp = new Option<int>("--warm-up")
{
    Description = "Seconds of load before counting, in which the services compile their hot code.",
    DefaultValueFactory = _ => 60,
};
var root = new RootCommand(
    "Measures a farm of separate processes on a real broker and database, all on this machine. Run it on an idle one.")
{
    On(new("scale", "Two one-thread workers against one, beside what the simulation predicts.") { file, algorithm, seeds },
        (servers, parsed) =>
            Scaling.RunAsync(servers, parsed.GetRequiredValue(file), parsed.GetValue(algorithm), parsed.GetValue(seeds))),
    On(new("spread", "How soon one run holds 64 slots, and its handovers a second.") { warmUp },
        (servers, parsed) => Spread.RunAsync(servers, parsed.GetValue(warmUp))),
    On(new("flow", "Small runs a second, against bare two-hop messages.") { warmUp },
        (servers, parsed) => Flow.RunAsync(servers, parsed.GetValue(warmUp))),
    On(new("listing", "Queries with a million stored runs, against a thousand."), (servers, _) => Listing.RunAsync(servers)),
    On(new("soak", "Each process's memory under steady load.") { minutes }, (servers, parsed) =>
        Soak.RunAsync(servers, parsed.GetValue(minutes))),
};
return await root.Parse(args).InvokeAsync();

static System.CommandLine.Command On(System.CommandLine.Command command, Func<Servers, ParseResult, Task> measure)
{
    command.SetAction(async (parsed, _) =>
    {
        await using var servers = await Servers.StartAsync();
        await measure(servers, parsed);
    });
    return command;
}
