using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Handover.Cluster;
using Handover.Cluster.Nodes;
using Handover.Cluster.Storage;

namespace Handover.Cli.Tests.Cluster;

/// <summary>
/// Addresses are only read here, and names are looked up in a table. Every connection is to a Redis of the test's own.
/// </summary>
public sealed class AddressTests : ToolTest
{
    private static readonly IPEndPoint AnyPort = new(IPAddress.Loopback, 0);

    [Theory]
    [InlineData("10.1.2.3:11111", "10.1.2.3:11111")]
    [InlineData("[10.1.2.3]:11111", "10.1.2.3:11111")]
    [InlineData("[fd00::2]:8000", "[fd00::2]:8000")]
    [InlineData("fd00::2:11111", "[fd00::2]:11111")]
    [InlineData("fd00::2", "[fd00::2]:0")]
    [InlineData("localhost", "127.0.1.1:0")]
    [InlineData("both:7", "10.1.2.3:7")]
    public async Task A_node_address_is_read_as_manifests_write_it(string text, string address) =>
        Assert.Equal(address, $"{await NodeAddress.ResolveAsync(text, isRedisLocal: false, LookUpAsync)}");

    [Theory]
    [InlineData("debian:11111", "stands for 127.0.1.1 here, which no other machine can reach")]
    [InlineData("0.0.0.0:11111", "the one address at which")]
    [InlineData("10.1.2.3:99999", "with or without a port")]
    [InlineData("http://both", "with or without a port")]
    public async Task A_node_address_that_others_cannot_reach_is_refused(string text, string complaint)
    {
        var refusal = await Assert.ThrowsAsync<ArgumentException>(
            () => NodeAddress.ResolveAsync(text, isRedisLocal: false, LookUpAsync));

        Assert.Contains(complaint, refusal.Message);
    }

    [Fact]
    public async Task A_name_for_loopback_will_do_where_Redis_is_on_loopback_too() =>
        Assert.Equal("127.0.1.1:0", $"{await NodeAddress.ResolveAsync("debian", isRedisLocal: true, LookUpAsync)}");

    [Fact]
    public void A_Redis_URL_gives_its_host_user_database_and_TLS_but_may_hold_no_password()
    {
        var options = RedisAddress.Parse("rediss://ops@cache.example/3,connectRetry=7", null);

        Assert.Equal(new DnsEndPoint("cache.example", 6379), options.EndPoints.Single());
        Assert.Equal((true, "ops", 3, 7), (options.Ssl, options.User, options.DefaultDatabase, options.ConnectRetry));
        Assert.Equal(IPEndPoint.Parse("[::1]:7000"), RedisAddress.Parse("redis://[::1]:7000", null).EndPoints.Single());
        Assert.All(["redis://:hunter2@cache", "redis://:hunter2/,@cache", "cache,password=hunter2"], text =>
            Assert.DoesNotContain("hunter2", Assert.Throws<ArgumentException>(() => RedisAddress.Parse(text, null)).Message));
    }

    [Fact]
    public async Task Each_fault_in_reaching_Redis_and_a_taken_node_port_are_named()
    {
        var (plain, secure, nobody) = (TestCluster.FreePort(), TestCluster.FreePort(), TestCluster.FreePort());
        using var redis = await StartRedisAsync(plain, secure);

        await Task.WhenAll(
            FailsAsync($"rediss://127.0.0.1:{plain}", "right", "does not speak TLS"),
            FailsAsync($"redis://127.0.0.1:{secure}", "right", "if it needs TLS, write rediss://"),
            FailsAsync($"rediss://127.0.0.1:{secure}", "right", "failed in TLS: The remote certificate"),
            FailsAsync($"127.0.0.1:{plain}", null, "needs a password"),
            FailsAsync($"127.0.0.1:{plain}", "wrong", "refuses the password"),
            FailsAsync($"127.0.0.1:{nobody}", null, "does not answer: Connection refused"));
        var taken = $"127.0.0.1:{plain}";
        var (_, _, errors) = await TryAsync("serve", "--port", "0", "--http-port", "0", "--cluster", taken, "--node-address", taken);
        Assert.Contains($"{taken} (--node-address): the port is taken", errors);

        static async Task FailsAsync(string redis, string? password, string cause)
        {
            var failure = await Assert.ThrowsAsync<IOException>(
                () => ClusterNode.ConnectAsync($"{redis},connectTimeout=1000,connectRetry=1", password, AnyPort));
            Assert.Contains(cause, failure.Message);
        }
    }

    [Fact]
    public async Task Two_nodes_share_a_run_over_IPv6_with_Redis_over_TLS()
    {
        Assert.SkipUnless(HasIPv6Loopback(), "This machine has no IPv6 loopback.");
        var secure = TestCluster.FreePort();
        using var redis = await StartRedisAsync(0, secure);
        using var first = await StartNodeAsync();
        using var second = await StartNodeAsync();
        using var writer = new HandoverClient(first.GrpcUrl);
        using var reader = new HandoverClient(second.GrpcUrl);

        var created = await writer.CreateRunAsync(new() { RunId = "r" }, Cancellation);

        Assert.Equal(created.Run, (await reader.GetRunAsync(new() { RunId = "r" }, Cancellation)).Run);

        Task<Node> StartNodeAsync() => Node.StartAsync(
            ["--cluster", $"rediss://127.0.0.1:{secure}", "--node-address", "::1"],
            environment: [("HANDOVER_REDIS_PASSWORD", "right"), ("SSL_CERT_FILE", PathOf("cert.pem"))]);
    }

    private static Task<IPAddress[]> LookUpAsync(string host) =>
        Task.FromResult<IPAddress[]>(
            [IPAddress.Parse("127.0.1.1"), .. host == "both" ? [IPAddress.Parse("10.1.2.3")] : Array.Empty<IPAddress>()]);

    private static bool HasIPv6Loopback() =>
        Socket.OSSupportsIPv6 && Record.Exception(() => NodeAddress.Claim(new(IPAddress.IPv6Loopback, 0))) is null;

    private async Task<Child> StartRedisAsync(int plainPort, int securePort)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256);
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var redis = new Child(
            [
                "redis-server", "--bind", "127.0.0.1", "--port", $"{plainPort}", "--save", "", "--requirepass", "right",
                "--tls-port", $"{securePort}", "--tls-auth-clients", "no",
                "--tls-cert-file", Write("cert.pem", certificate.ExportCertificatePem()),
                "--tls-key-file", Write("key.pem", key.ExportPkcs8PrivateKeyPem()),
            ],
            Folder.FullName);
        await TestCluster.AwaitRedisAsync(redis);
        return redis;
    }
}
