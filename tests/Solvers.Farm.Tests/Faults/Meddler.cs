using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using Solvers.Catalog;

namespace Solvers.Farm.Tests;

/// <summary>
/// A rogue consumer beside the farm's own. It takes solve requests and reports off their queues, holds each for a while so
/// that later ones overtake it, and puts it back twice.
/// </summary>
internal sealed class Meddler(Servers servers, int seed)
{
    private readonly Random _random = new(seed);
    private int _meddled;

    public int Meddled => _meddled;

    public async Task RunAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await using var client = await AmqpClient.ConnectAsync(servers);
                await client.Channel.BasicQosAsync(0, 1, global: false, stop);
                foreach (var queue in Families.Queues.Append(BrokerNames.Reports))
                {
                    var consumer = new AsyncEventingBasicConsumer(client.Channel);
                    consumer.ReceivedAsync += (sender, delivery) =>
                    {
                        _ = MeddleAsync(
                            client.Channel,
                            queue,
                            delivery.DeliveryTag,
                            new BasicProperties(delivery.BasicProperties),
                            delivery.Body.ToArray(),
                            stop);
                        return Task.CompletedTask;
                    };
                    await client.Channel.BasicConsumeAsync(queue, autoAck: false, consumer, stop);
                }

                while (client.Channel.IsOpen)
                    await Task.Delay(200, stop);
            }
            catch (Exception)
            {
                // The broker is down, or it is time to stop. Whatever was held goes back to its queue.
                await Task.Delay(200, CancellationToken.None);
            }
        }
    }

    private async Task MeddleAsync(
        IChannel channel, string queue, ulong tag, BasicProperties properties, byte[] body, CancellationToken stop)
    {
        // Its own copies go straight back, or they would multiply for as long as the farm's consumers are down.
        var isCopy = properties.AppId == nameof(Meddler);
        properties.AppId = nameof(Meddler);
        for (var copies = isCopy ? 1 : 2; copies > 0; copies--)
        {
            await Task.Delay(Pause(), stop);
            await channel.BasicPublishAsync("", queue, mandatory: false, properties, body, stop);
        }

        await channel.BasicAckAsync(tag, multiple: false, stop);
        Interlocked.Add(ref _meddled, isCopy ? 0 : 1);
    }

    private int Pause()
    {
        lock (_random)
            return _random.Next(20, 400);
    }
}
