using System.Net;

namespace Solvers.Hosting;

/// <summary>
/// Guards a farm without keys. Listening on loopback keeps other machines out, but not a web page in the user's own browser:
/// that shows as a foreign Origin, or as a foreign Host if its name was made to resolve to this machine.
/// </summary>
internal sealed class LoopbackGuard(RequestDelegate next)
{
    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        var isOwnOrigin = request.Headers.Origin is [] || request.Headers.Origin == $"{request.Scheme}://{request.Host}";
        return IsLoopback(request.Host.Host) && isOwnOrigin
            ? next(context)
            : FarmProblems.WriteAsync(
                context,
                new(403, "Without API keys, this farm answers only to localhost, and to no other site's pages. "
                    + "Set SOLVERS_SUBMIT_KEYS to open it."));
    }
}
