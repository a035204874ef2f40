using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Solvers.FarmTesting;

public static class Ports
{
    private static readonly ConcurrentDictionary<int, bool> Given = new();

    /// <summary>A free port below the range that clients use, so that it is still free when its process restarts.</summary>
    public static int Free()
    {
        while (true)
        {
            var port = Random.Shared.Next(12_000, 20_000);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                if (Given.TryAdd(port, true))
                    return port;
            }
            catch (SocketException)
            {
                // Taken: try another.
            }
        }
    }
}
