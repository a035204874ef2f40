using System.CommandLine;
using Solvers.Core;

namespace Solvers.Cli;

/// <summary>The option that names a farm. Its key comes only from the environment, where other users cannot list it.</summary>
internal sealed class FarmOptionSet
{
    public const string KeyVariable = "SOLVERS_API_KEY";

    private const string ServerVariable = "SOLVERS_SERVER";
    private const string DefaultServer = "http://127.0.0.1:5080";

    private readonly Option<string> _server = new("--server")
    {
        HelpName = "url",
        Description =
            $"The farm; by default {ServerVariable}, or else {DefaultServer}. Its key, if it needs one, goes in {KeyVariable}.",
    };

    /// <summary>Adds the option to a command.</summary>
    public FarmOptionSet(Command command) => command.Add(_server);

    public FarmClient Connect(ParseResult parsed)
    {
        var text = parsed.GetValue(_server) ?? Environment.GetEnvironmentVariable(ServerVariable) ?? DefaultServer;
        return Uri.TryCreate(text, UriKind.Absolute, out var server) && server.Scheme is "http" or "https"
            ? new FarmClient(server, Environment.GetEnvironmentVariable(KeyVariable))
            : throw new InvalidInputException(
                _server.Name, $"{Wording.Quote(text)} is no address. Use the form {DefaultServer}.");
    }
}
