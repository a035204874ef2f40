using System.Globalization;
using System.Text.RegularExpressions;
using k8s;
using k8s.Models;
using Solvers.Catalog;
using Solvers.Hosting;
using YamlDotNet.Serialization;

namespace Solvers.Deployment.Tests;

/// <summary>The deployment files are valid, and agree with the code.</summary>
public sealed partial class FileTests
{
    [Fact]
    public async Task Compose_PublishesOneAddress_ServesEveryQueue_AndHasNoBuiltInSecret()
    {
        var services = (await Compose.ResolveAsync()).Services;

        Assert.Equal("results", Assert.Single(services, service => service.Value.Ports.Count > 0).Key);
        Assert.All(services.Values, service => Assert.NotNull(service.Healthcheck));
        Assert.Equal(
            Families.Queues.Order(),
            services.Values.Select(service => service.Environment.GetValueOrDefault("SOLVERS_QUEUES")).OfType<string>().Order());
        var scraped = await File.ReadAllTextAsync(Repository.PathOf("infra/prometheus/prometheus.yml"));
        foreach (var (name, service) in services.Where(service => service.Value.IsOurs))
        {
            Assert.True(
                int.Parse(service.StopGracePeriod!.TrimEnd('s'), CultureInfo.InvariantCulture)
                    > FarmHost.ShutdownTimeout.TotalSeconds);
            Assert.Contains($"- {name}\n", scraped, StringComparison.Ordinal);
        }

        Assert.Equal(3, (await Compose.ResolveAsync("infra/compose.monitoring.yml")).Services.Values.Count(service =>
            service.Ports.Count > 0));
        foreach (var secret in Compose.Secrets.Keys)
            Assert.NotEqual(
                0, (await Compose.ConfigAsync(new Dictionary<string, string?>(Compose.Secrets) { [secret] = "" })).ExitCode);
    }

    [Fact]
    public async Task Prometheus_AcceptsItsConfiguration_AndItsAlertsFire()
    {
        Compose.SkipWithout("promtool");

        var configuration = await Command.RunAsync(
            "promtool", ["check", "config", Repository.PathOf("infra/prometheus/prometheus.yml")]);
        var alerts = await Command.RunAsync("promtool", ["test", "rules", Repository.PathOf("infra/prometheus/rules.test.yml")]);

        Assert.All([configuration, alerts], check => Assert.True(check.ExitCode == 0, $"{check}"));
    }

    [Fact]
    public void Manifests_AreStrictlyValid_AndEachWorkerScalesOnItsWholeQueue()
    {
        var folder = Repository.PathOf("infra/kubernetes");
        var files = ResourceName().Matches(File.ReadAllText(Path.Combine(folder, "kustomization.yaml")))
            .Select(match => Path.Combine(folder, match.Groups[1].Value)).ToList();
        Assert.Equal(
            Directory.GetFiles(folder).Where(file => !file.EndsWith("kustomization.yaml", StringComparison.Ordinal)).Order(),
            files.Order());
        var documents = files.SelectMany(file => File.ReadAllText(file).Split("---\n"))
            .ToLookup(text => text.Contains("apiVersion: keda.sh", StringComparison.Ordinal));

        var objects = documents[false].SelectMany(text => KubernetesYaml.LoadAllFromString(text, strict: true)).ToList();

        var deployments = objects.OfType<V1Deployment>().ToList();
        Assert.Equal(2 + Families.Queues.Count, deployments.Count);
        foreach (var deployment in deployments)
        {
            var (pod, app) = (deployment.Spec.Template.Spec, deployment.Spec.Template.Metadata.Labels["app"]);
            var container = Assert.Single(pod.Containers);
            Assert.True(pod.TerminationGracePeriodSeconds > FarmHost.ShutdownTimeout.TotalSeconds);
            Assert.Equal(
                ("/health/live", "/health/ready"), (container.LivenessProbe.HttpGet.Path, container.ReadinessProbe.HttpGet.Path));
            Assert.True(File.Exists(BuiltProgram.Service(container.Command[1].Split('.')[1])));
            Assert.All(
                container.Env.Where(variable => variable.Name is "SOLVERS_DATABASE" or "SOLVERS_BROKER"
                    || variable.Name.EndsWith("_KEYS", StringComparison.Ordinal)),
                secret => Assert.NotNull(secret.ValueFrom.SecretKeyRef));
            Assert.Single(objects.OfType<V1PodDisruptionBudget>(), budget => budget.Spec.Selector.MatchLabels["app"] == app);
        }

        var scalers = documents[true].Select(new Deserializer().Deserialize<dynamic>)
            .Where(document => document["kind"] == "ScaledObject").Select(document => document["spec"]).ToList();
        Assert.Equal(
            Families.Queues.Order(), scalers.Select(scaler => (string)scaler["triggers"][0]["metadata"]["queueName"]).Order());
        foreach (var scaler in scalers)
        {
            var (trigger, target) = (scaler["triggers"][0]["metadata"], (string)scaler["scaleTargetRef"]["name"]);
            var variables = deployments.Single(deployment =>
                deployment.Metadata.Name == target).Spec.Template.Spec.Containers[0].Env;
            Assert.Equal((string)trigger["queueName"], variables.Single(variable => variable.Name == "SOLVERS_QUEUES").Value);
            Assert.Equal(("http", "false"), ((string)trigger["protocol"], (string)trigger["excludeUnacknowledged"]));
        }
    }

    [Fact]
    public void EverySetting_InTheDeploymentFiles_ExistsInTheCode_AndTheManualListsThemAll()
    {
        string[] files =
        [
            Repository.PathOf("docker-compose.yml"),
            Repository.PathOf(".env.example"),
            .. Directory.GetFiles(Repository.PathOf("infra"), "*", SearchOption.AllDirectories),
        ];
        static IEnumerable<string> SettingsIn(string text) => SettingName().Matches(text).Select(match => match.Value);

        var used = files.Select(File.ReadAllText).SelectMany(SettingsIn).ToHashSet();
        var rows = File.ReadLines(Repository.PathOf("docs/operations.md"))
            .Where(line => line.StartsWith("| `SOLVERS_", StringComparison.Ordinal));

        Assert.Contains("SOLVERS_QUEUES", used);
        Assert.Subset(SettingsReader.Variables.ToHashSet(), used);
        Assert.Equal(SettingsReader.Variables.Order(), rows.Select(row => SettingsIn(row).First()).Order());
    }

    [GeneratedRegex("SOLVERS_[A-Z_]+")]
    private static partial Regex SettingName();

    [GeneratedRegex(@"- (\S+\.yaml)")]
    private static partial Regex ResourceName();
}
