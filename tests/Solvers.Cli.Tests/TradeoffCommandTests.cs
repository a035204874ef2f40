using System.Text.Json;
using System.Xml.Linq;

namespace Solvers.Cli.Tests;

public sealed class TradeoffCommandTests : Workspace
{
    /// <summary>The first two units save 3 each, and the next four save 0.5 each.</summary>
    private const string Jobs = """
        {"problem": "compressible", "name": "pair", "budget": 1,
         "jobs": [{"duration": 10, "compression": 3, "maxResource": 2}, {"duration": 5, "compression": 0.5, "maxResource": 4}]}
        """;

    [Fact]
    public async Task Table_SaysWhatOneMoreUnitBuys()
    {
        var (exitCode, output, _) = await RunAsync("tradeoff -", Jobs);
        Assert.Equal(ExitCode.Answered, exitCode);
        Assert.Contains("The curve is exact", output, StringComparison.Ordinal);
        var rows = output.TrimEnd().Split('\n')[^3..].Select(row =>
            string.Join(' ', row.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)));
        Assert.Equal(["0 15 3", "2 9 0.5", "6 7 0"], rows);
    }

    [Fact]
    public async Task JsonAndSvg_HoldTheCurve()
    {
        var result = JsonElement.Parse((await RunAsync("tradeoff - --json --svg ~/curve.svg", Jobs)).Output);
        Assert.Equal(12, result.GetProperty("objective").GetDouble());
        Assert.Equal([15, 9, 7], result.GetProperty("tradeoff").GetProperty("points")
            .EnumerateArray().Select(point => point.GetProperty("objective").GetDouble()));
        Assert.Equal(3, XElement.Load(PathOf("curve.svg")).Descendants().Count(element => element.Name.LocalName == "circle"));
    }

    [Theory]
    [InlineData("tradeoff ~/shop.csv", "no resource")]
    [InlineData("tradeoff ~/jobs.json --svg ~/jobs.json", "also an input")]
    [InlineData("tradeoff ~/jobs.json ~/jobs.json --svg ~/curve.svg", "one curve")]
    [InlineData("tradeoff ~/jobs.json --svg - --json", "Name a file")]
    public async Task Misuse_IsRefused(string commandLine, string words)
    {
        Save("shop.csv", Shop);
        Save("jobs.json", Jobs);
        var (exitCode, output, error) = await RunAsync(commandLine);
        Assert.Equal((ExitCode.BadInput, ""), (exitCode, output));
        Assert.Contains(words, error, StringComparison.Ordinal);
    }
}
