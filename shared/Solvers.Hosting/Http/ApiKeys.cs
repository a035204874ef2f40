using System.Security.Cryptography;
using System.Text;

namespace Solvers.Hosting;

/// <summary>The holder of a valid key.</summary>
/// <param name="Id">A hash of the key, which tells callers apart without revealing it.</param>
/// <param name="MaySubmit">Whether the key may change anything, or only read.</param>
internal sealed record Caller(string Id, bool MaySubmit);

/// <summary>Recognises the keys of the settings.</summary>
internal sealed class ApiKeys(FarmSettings settings)
{
    private readonly (byte[] Hash, Caller Caller)[] _keys =
        [.. settings.ReadKeys.Select(key => Entry(key, false)), .. settings.SubmitKeys.Select(key => Entry(key, true))];

    /// <summary>Who sent a request, by its bearer token or its X-Api-Key header; null without a valid key.</summary>
    public Caller? Identify(HttpRequest request)
    {
        const string Scheme = "Bearer ";
        var authorization = request.Headers.Authorization.ToString();
        var key = authorization.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? authorization[Scheme.Length..]
            : request.Headers["X-Api-Key"].ToString();

        // Hashes have one length, and every key is compared, so the time taken says nothing of any of them.
        var hash = Hash(key.Trim());
        Caller? caller = null;
        foreach (var known in _keys)
            caller = CryptographicOperations.FixedTimeEquals(hash, known.Hash) ? known.Caller : caller;
        return caller;
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private static (byte[], Caller) Entry(string key, bool maySubmit) =>
        (Hash(key), new Caller(Convert.ToHexString(Hash(key)), maySubmit));
}
