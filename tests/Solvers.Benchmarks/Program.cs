using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Solvers.Benchmarks;

var data = new Argument<DirectoryInfo>("data")
{
    Description = "The folder of benchmark files: see docs/benchmarks.md.",
}.AcceptExistingOnly();
var seconds = new Option<double?>("--time-limit") { Description = "Seconds for each instance, instead of the suite's own." };
var threads = new Option<int>("--threads") { Description = "Threads for us and for the peer.", DefaultValueFactory = _ => 2 };
var only = new Option<string>("--only") { Description = "A regular expression that picks instances by name." };
var alone = new Option<bool>("--no-peer") { Description = "Leave CP-SAT out." };
var work = new Option<long?>("--work-limit") { Description = "Counted work for each job shop, instead of our time limit." };
var seed = new Option<int?>("--seed") { Description = "The seed of job-shop searches, or the first of random shops." };
var focus = new Option<Solvers.Core.SolveFocus?>("--focus") { Description = "What job-shop searches spend their time on." };
var every = new Option<int>("--every") { Description = "Takes every k-th shop of a set.", DefaultValueFactory = _ => 1 };
var count = new Option<int?>("--count") { Description = "The number of random shops." };
var tools = new Option<string[]>("--tool") { Description = "A build of solvers.dll; give two to race them." };
var file = new Option<FileInfo>("--file")
{
    Description = "A JSON Lines file whose instances take the place of a suite's seeded ones.",
}.AcceptExistingOnly();

var root = new RootCommand("Races Solvers against OR-Tools CP-SAT and against its own plain twins. Run it on an idle machine.");
var suites = typeof(Suite).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Suite)) && !type.IsAbstract)
    .Select(Activator.CreateInstance).OfType<Suite>().OrderBy(suite => suite.Name, StringComparer.Ordinal);
foreach (var suite in suites)
{
    var command = new Command(
        suite.Name, suite.Description) { data, seconds, threads, only, alone, work, seed, focus, every, count, tools, file };
    foreach (var option in suite.Options)
        command.Add(option);
    command.SetAction(parsed =>
    {
        Console.WriteLine(
            $"{suite.Name}: {parsed.GetValue(threads)} threads, {Environment.ProcessorCount} cores, "
                + $"{RuntimeInformation.FrameworkDescription}");
        suite.Run(new SuiteSettings(
            parsed.GetRequiredValue(data).FullName,
            parsed.GetValue(seconds),
            parsed.GetValue(threads),
            parsed.GetValue(only) is { } pattern ? new Regex(pattern) : null,
            !parsed.GetValue(alone))
        {
            Work = parsed.GetValue(work),
            Seed = parsed.GetValue(seed),
            Focus = parsed.GetValue(focus),
            Every = Math.Max(1, parsed.GetValue(every)),
            Count = parsed.GetValue(count),
            Tools = parsed.GetValue(tools) ?? [],
            CommandLine = parsed,
            File = parsed.GetValue(file)?.FullName,
        });
        return suite.HasFailed ? 1 : 0;
    });
    root.Add(command);
}

return root.Parse(args).Invoke();
