using System.CommandLine;
using Solvers.Hosting;

namespace Solvers.Cli;

/// <summary><c>solvers serve</c>: the whole farm in one process.</summary>
internal sealed class ServeCommand : ToolCommand
{
    private readonly Option<string> _urls = new("--urls")
    {
        HelpName = "url",
        Description = "Where to listen; by default http://127.0.0.1:5080. Port 0 takes any free one.",
    };
    private readonly Option<string> _data = new("--data")
    {
        HelpName = "folder",
        Description = "Where runs are stored; by default a folder named solvers among your application data.",
    };

    public ServeCommand()
        : base(
            "serve",
            "Runs the whole farm in this process, until Ctrl-C. Unfinished runs resume at the next start.",
            "solvers serve",
            "solvers serve --urls http://127.0.0.1:8080 --data farm")
    {
        Add(_urls);
        Add(_data);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, Terminal terminal)
    {
        var folder = parsed.GetValue(_data) is { Length: > 0 } given
            ? given
            : Path.Combine(
                Environment.GetFolderPath(
                    Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
                "solvers");
        var settings = SettingsReader.Read(FarmSettings.Embedded(folder), Environment.GetEnvironmentVariable);
        if (parsed.GetValue(_urls) is { } urls)
            settings.Urls = SettingsReader.SplitList(urls);

        await using var farm = await EmbeddedFarm.StartAsync(settings);
        await terminal.Output.WriteLineAsync(
            $"Runs are stored in {settings.DataFolder}. Ctrl-C stops the farm, which listens at");
        foreach (var address in farm.Addresses)
            await terminal.Output.WriteLineAsync(address);
        await farm.WaitForShutdownAsync();
        return ExitCode.Answered;
    }
}
