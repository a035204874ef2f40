using System.Diagnostics;
using Microsoft.Extensions.Configuration;
using Npgsql;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Solvers.Hosting;

/// <summary>Traces, metrics and logs. Export follows the standard OTEL_ variables.</summary>
internal static class FarmTelemetry
{
    public const string Name = "Solvers";

    private static readonly ActivitySource Source = new(Name);

    /// <summary>Starts a span under a stored W3C context, or under the current span if there is none.</summary>
    public static Activity? Start(string name, ActivityKind kind = ActivityKind.Internal, string? traceParent = null) =>
        ActivityContext.TryParse(traceParent, null, isRemote: true, out var parent)
            ? Source.StartActivity(name, kind, parent)
            : Source.StartActivity(name, kind);

    public static void AddFarmTelemetry(this WebApplicationBuilder builder, FarmSettings settings, string serviceName)
    {
        AddLogging(builder, settings);
        builder.Services.AddMetrics().AddSingleton<FarmMetrics>();

        bool IsSet(string variable) => !string.IsNullOrEmpty(builder.Configuration[variable]);
        var exportsAll = IsSet("OTEL_EXPORTER_OTLP_ENDPOINT");
        bool Exports(string signal) =>
            builder.Configuration[$"OTEL_{signal}_EXPORTER"] != "none"
                && (exportsAll || IsSet($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"));

        // An exporter that is added for one signal reads the general variables, but not that signal's own address.
        Action<OtlpExporterOptions> For(string signal) => exporter =>
        {
            if (Uri.TryCreate(builder.Configuration[$"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"], UriKind.Absolute, out var own))
                exporter.Endpoint = own;
        };

        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource =>
                resource.AddService(serviceName, serviceInstanceId: settings.WorkerName).AddEnvironmentVariableDetector())
            .WithMetrics(metrics =>
            {
                metrics.AddMeter(Name).AddPrometheusExporter();
                if (Exports("METRICS"))
                    metrics.AddOtlpExporter(For("METRICS"));
            })
            .WithTracing(tracing =>
            {
                // Queries and probes belong to no run. With nobody to export to, spans only carry their ids along.
                tracing.AddSource(Name)
                    .AddAspNetCoreInstrumentation(http => http.Filter = context => !HttpMethods.IsGet(context.Request.Method));
                if (Exports("TRACES"))
                    tracing.AddSource(MassTransit.Logging.DiagnosticHeaders.DefaultListenerName)
                        .AddNpgsql().AddOtlpExporter(For("TRACES"));
                else
                    tracing.SetSampler(new AlwaysOffSampler());
            });
        if (Exports("LOGS"))
            telemetry.WithLogging(logging => logging.AddOtlpExporter(For("LOGS")));
    }

    private static void AddLogging(WebApplicationBuilder builder, FarmSettings settings)
    {
        var logging = builder.Logging;
        logging.SetMinimumLevel(LogLevel.Warning).AddFilter(Name, settings.IsEmbedded ? LogLevel.Warning : LogLevel.Information);

        // A failure to start reaches the user as one message, and a broker that is away as one line, not one for each probe.
        logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
            .AddFilter("Microsoft.Extensions.Diagnostics.HealthChecks", LogLevel.None);
        logging.AddConfiguration(builder.Configuration.GetSection("Logging"));
        if (settings.IsEmbedded)
            logging.AddSimpleConsole(console => console.SingleLine = true)
                .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        else
            logging.AddJsonConsole(console => (console.TimestampFormat, console.UseUtcTimestamp) = ("O", true));
    }
}
