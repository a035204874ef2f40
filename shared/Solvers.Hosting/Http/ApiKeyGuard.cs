namespace Solvers.Hosting;

/// <summary>Demands a key for the API: any key to read, and a submit key to change anything.</summary>
internal sealed class ApiKeyGuard(RequestDelegate next, ApiKeys keys)
{
    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        if (!request.Path.StartsWithSegments("/api"))
            return next(context);
        if (keys.Identify(request) is not { } caller)
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            return FarmProblems.WriteAsync(
                context, new(401, "This farm needs an API key. Send it in the header \"Authorization: Bearer KEY\"."));
        }

        return caller.MaySubmit || HttpMethods.IsGet(request.Method)
            ? next(context)
            : FarmProblems.WriteAsync(context, new(403, "This key may only read. Use a submit key."));
    }
}
