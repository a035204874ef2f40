using System.Net.Http.Json;
using System.Text;
using Solvers.Contracts;

namespace Solvers.FarmTesting;

/// <summary>The HTTP API, as a user's program would call it. Paths are relative to /api/v1/.</summary>
public sealed class FarmApi : IDisposable
{
    public FarmApi(Uri address, string? key = null)
    {
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(address, "/api/v1/"),
            Timeout = Eventually.Patience,
        };
        if (key is not null)
            Http.DefaultRequestHeaders.Authorization = new("Bearer", key);
    }

    public HttpClient Http { get; }

    public static async Task<T> ReadAsync<T>(HttpResponseMessage response) => response.IsSuccessStatusCode
        ? (await response.Content.ReadFromJsonAsync<T>(FarmJson.Options))!
        : throw new HttpRequestException(
            $"{(int)response.StatusCode}: {await response.Content.ReadAsStringAsync()}", null, response.StatusCode);

    public Task<HttpResponseMessage> SendAsync(
        HttpMethod method, string path, HttpContent? content = null, params (string Name, string Value)[] headers)
    {
        var request = new HttpRequestMessage(method, path) { Content = content };
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);
        return Http.SendAsync(request);
    }

    public Task<HttpResponseMessage> PostAsync(string path, string body = "", params (string Name, string Value)[] headers) =>
        SendAsync(HttpMethod.Post, path, new ByteArrayContent(Encoding.UTF8.GetBytes(body)), headers);

    public async Task<T> PostAsync<T>(string path, string body = "", params (string Name, string Value)[] headers)
    {
        using var response = await PostAsync(path, body, headers);
        return await ReadAsync<T>(response);
    }

    public async Task<T> GetAsync<T>(string path)
    {
        using var response = await SendAsync(HttpMethod.Get, path);
        return await ReadAsync<T>(response);
    }

    public Task<string> TextAsync(string path) => Http.GetStringAsync(path);

    public async Task<Guid> SubmitAsync(string instance, string query = "") =>
        (await PostAsync<Acceptance>($"runs?{query}", instance)).Id;

    public Task<RunView> RunAsync(Guid id) => GetAsync<RunView>($"runs/{id}");

    public Task<RunHistory> HistoryAsync(Guid id) => GetAsync<RunHistory>($"runs/{id}/history");

    public Task<RunView> CancelAsync(Guid id) => PostAsync<RunView>($"runs/{id}/cancel");

    public Task<RunView> AwaitEndAsync(Guid id) =>
        Eventually.GetAsync(() => GetAsync<RunView>($"runs/{id}?wait=5"), run => run.HasEnded);

    public Task<RunView> AwaitScheduleAsync(Guid id) =>
        Eventually.GetAsync(() => RunAsync(id), run => run.Result.Schedule is not null);

    public async Task<RunView> SolveAsync(string instance, string query = "") =>
        await AwaitEndAsync(await SubmitAsync(instance, query));

    public void Dispose() => Http.Dispose();
}
