using Microsoft.OpenApi;

namespace Solvers.Hosting;

/// <summary>The root of the API, and its OpenAPI description.</summary>
internal static class FarmApi
{
    public static RouteGroupBuilder MapApi(this WebApplication app) =>
        app.MapGroup("/api/v1").WithTags("Solvers").ProducesProblem(400).ProducesProblem(401)
            .ProducesProblem(404).ProducesProblem(429).ProducesProblem(503);

    public static IServiceCollection AddFarmOpenApi(this IServiceCollection services) => services.AddOpenApi(openApi =>
        openApi.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new OpenApiInfo
            {
                Title = "Solvers",
                Version = "1",
                Description = "Submit scheduling problems, and follow their runs.",
            };
            document.AddComponent<IOpenApiSecurityScheme>("key", new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description = "An API key, on a farm that has any.",
            });
            document.Security = [new() { [new OpenApiSecuritySchemeReference("key", document)] = [] }, []];
            return Task.CompletedTask;
        }));
}
