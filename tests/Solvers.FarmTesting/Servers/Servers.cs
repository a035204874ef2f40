using Npgsql;
using RabbitMQ.Client;
using Solvers.Catalog;
using Solvers.Contracts;

namespace Solvers.FarmTesting;

public enum Server
{
    RabbitMq,
    Postgres,
}

/// <summary>
/// A real broker and database for one farm at a time: in containers where an engine runs, and private ones where not.
/// </summary>
public abstract class Servers : IAsyncDisposable
{
    /// <summary>Set by tests/run, under which a missing server is a failure and not a reason to skip.</summary>
    public static bool AreRequired => Environment.GetEnvironmentVariable("TESTS_NEED_SERVERS") == "1";

    /// <summary>Why no servers can be started here, or null if they can.</summary>
    public static string? WhyUnavailable { get; } = AreRequired || ContainerServers.HasEngine || LocalServers.AreInstalled
        ? null
        : "Needs a Docker engine, or Debian's rabbitmq-server and postgresql. tests/run installs them.";

    public abstract string Broker { get; }

    protected abstract string Database { get; }

    /// <param name="consumerTimeout">A shorter acknowledgement timeout for the broker.</param>
    public static async Task<Servers> StartAsync(TimeSpan? consumerTimeout = null)
    {
        Servers servers = ContainerServers.HasEngine ? new ContainerServers(consumerTimeout) : new LocalServers(consumerTimeout);
        try
        {
            await Task.WhenAll(servers.StartAsync(Server.Postgres), servers.StartAsync(Server.RabbitMq));
            return servers;
        }
        catch
        {
            await servers.DisposeAsync();
            throw;
        }
    }

    /// <summary>Starts a server unless it runs, at the address and with the data that it had before.</summary>
    public abstract Task StartAsync(Server server);

    /// <summary>Ends a server as <c>kill -9</c> does.</summary>
    public abstract Task KillAsync(Server server);

    public abstract ValueTask DisposeAsync();

    /// <summary>The connection string of a new, empty database.</summary>
    public async Task<string> NewDatabaseAsync()
    {
        var name = $"farm_{Guid.NewGuid():N}";
        await using var connection = new NpgsqlConnection($"{Database};Pooling=false");
        await connection.OpenAsync();
        await using var create = new NpgsqlCommand($"CREATE DATABASE {name}", connection);
        await create.ExecuteNonQueryAsync();
        return new NpgsqlConnectionStringBuilder(Database) { Database = name }.ToString();
    }

    public Task<IConnection> ConnectAsync() =>
        new ConnectionFactory
        {
            Uri = new Uri(Broker),
            VirtualHost = "/",
            AutomaticRecoveryEnabled = false,
        }.CreateConnectionAsync();

    /// <summary>Deletes the farm's queues with their messages.</summary>
    public async Task DeleteQueuesAsync()
    {
        await using var connection = await ConnectAsync();
        await using var channel = await connection.CreateChannelAsync();
        foreach (var queue in Families.Queues.Concat([BrokerNames.Reports, BrokerNames.Submit]))
            await channel.QueueDeleteAsync(queue);
    }
}
