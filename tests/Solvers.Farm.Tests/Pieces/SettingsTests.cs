using Solvers.Hosting;

namespace Solvers.Farm.Tests;

public sealed class SettingsTests
{
    [Theory]
    [InlineData("http://127.0.0.1:80", true)]
    [InlineData("http://localhost:80;http://[::1]:80", true)]
    [InlineData("http://0.0.0.0:80", false)]
    [InlineData("http://*:80", false)]
    [InlineData("http://127.0.0.1:80,http://[::]:80", false)]
    [InlineData("http://localhost.example:80", false)]
    public void AddressBeyondLoopback_NeedsAKey(string urls, bool isLoopback)
    {
        Assert.Equal(isLoopback ? [] : ["SOLVERS_URLS"], FaultsOf(("SOLVERS_URLS", urls)).Select(fault => fault.Place));
        Assert.Empty(FaultsOf(("SOLVERS_URLS", urls), ("SOLVERS_READ_KEYS", $"{Guid.NewGuid()}")));
    }

    [Fact]
    public void BadNumbers_AreAllNamed()
    {
        var faults = FaultsOf(
            ("SOLVERS_SLOTS", "1.5"), ("SOLVERS_SLICE_SECONDS", "NaN"), ("SOLVERS_MAX_JOBS", "0"), ("SOLVERS_THREADS", " 2 "));

        Assert.Equal(["SOLVERS_SLOTS", "SOLVERS_SLICE_SECONDS", "SOLVERS_MAX_JOBS"], faults.Select(fault => fault.Place));
    }

    [Fact]
    public void Faults_NeverRepeatASecret()
    {
        var faults = FaultsOf(
            ("SOLVERS_DATABASE", "Pasword=hunter2"),
            ("SOLVERS_BROKER", "amq://me:hunter2@x"),
            ("SOLVERS_SUBMIT_KEYS", "hunter2"),
            ("SOLVERS_QUEUES", "jobshop"));

        Assert.Equal(
            ["SOLVERS_DATABASE", "SOLVERS_BROKER", "SOLVERS_QUEUES", "SOLVERS_SUBMIT_KEYS"], faults.Select(fault => fault.Place));
        Assert.DoesNotContain("hunter2", string.Concat(faults), StringComparison.Ordinal);
        Assert.Contains("Did you mean \"job-shop\"?", faults[2].Message, StringComparison.Ordinal);
    }

    private static IReadOnlyList<Fault> FaultsOf(params (string Name, string Value)[] variables)
    {
        var settings = new FarmSettings { Database = "Host=127.0.0.1", Broker = "amqp://127.0.0.1" };
        var exception = Record.Exception(() =>
            SettingsReader.Validate(
                SettingsReader.Read(settings, name => variables.FirstOrDefault(pair => pair.Name == name).Value)));
        return exception is null ? [] : Assert.IsType<InvalidInputException>(exception).Faults;
    }
}
