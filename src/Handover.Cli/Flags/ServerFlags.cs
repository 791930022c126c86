using System.CommandLine;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Handover.Cli.Input;
using Handover.Formats.Text;
using Handover.Server;
using Handover.Server.Security;

namespace Handover.Cli.Flags;

/// <summary>The flags of <c>serve</c> that make its <see cref="ServerOptions"/>.</summary>
internal static class ServerFlags
{
    private static readonly ServerOptions Defaults = new();

    private static readonly Option<string> Host = new("--host")
    {
        HelpName = "IP",
        Description = "The address to listen on. Any but loopback needs --tokens-file or --allow-anonymous.",
        DefaultValueFactory = _ => Defaults.Host.ToString(),
    };

    private static readonly Option<int> Port = Number("--port", "The gRPC port; 0 picks a free one.", Defaults.GrpcPort, 0, IPEndPoint.MaxPort);

    private static readonly Option<int> HttpPort =
        Number("--http-port", "The port of the JSON gateway and the metrics; 0 picks a free one.", Defaults.HttpPort!.Value, 0, IPEndPoint.MaxPort);

    private static readonly Option<string> TokensFile = File("--tokens-file", "The bearer tokens to accept, one to a line.");
    private static readonly Option<bool> AllowAnonymous = new("--allow-anonymous") { Description = "Listen beyond loopback with no tokens." };
    private static readonly Option<string> CertificateFile = File("--tls-certificate-file", "Use TLS on both ports: the PEM certificate, then any intermediates.");
    private static readonly Option<string> KeyFile = File("--tls-key-file", "Its PEM private key. Default: it is in the certificate's file.");

    private static readonly Option<int> MaxTerminals = Number("--max-terminals", "Terminals in a run at once.", Defaults.Limits.MaxTerminals);
    private static readonly Option<int> MaxSatellites = Number("--max-satellites", "Satellites to a constellation.", Defaults.Limits.MaxSatellites);
    private static readonly Option<int> MaxMessageMib = Number("--max-message-mib", "MiB to a request.", Defaults.Limits.MaxMessageMib, 1, 1024);
    private static readonly Option<int> MaxDays = Number("--max-days", "Days to a range of time.", Defaults.Limits.MaxDays, 1, 36_600);
    private static readonly Option<int> MaxRuns = Number("--max-runs", "Live runs.", Defaults.Limits.MaxRuns);
    private static readonly Option<int> MaxWatchers = Number("--max-watchers", "Watchers of live runs.", Defaults.Limits.MaxWatchers);
    private static readonly Option<int> MaxSolves = Number(
        "--max-solves", "Solves and long live steps at once.", Defaults.Limits.MaxSolves, 1, 1024);
    private static readonly Option<int> IdleTimeout = Number("--idle-timeout-s", "How long an unattended run is kept.", Defaults.Limits.IdleTimeoutS);

    private static readonly Option<int> MaxMemoryMib =
        Number("--max-memory-mib", "MiB for all calls and runs together. Default: most of what the process has.", null);

    private static readonly Option<int> DrainTimeout =
        Number("--drain-timeout-s", "How long calls get to finish when the server stops.", (int)Defaults.DrainTimeout.TotalSeconds, 0, 3600);

    public static IEnumerable<Option> Options =>
    [
        Host, Port, HttpPort, TokensFile, AllowAnonymous, CertificateFile, KeyFile,
        MaxTerminals, MaxSatellites, MaxMessageMib, MaxDays, MaxRuns, MaxWatchers, MaxSolves, MaxMemoryMib,
        IdleTimeout, DrainTimeout,
    ];

    public static ServerOptions Read(ParseResult arguments) => new()
    {
        Host = arguments.GetRequiredValue(Host) switch
        {
            "localhost" => IPAddress.Loopback,
            var text => IPAddress.TryParse(text, out var host) ? host : throw new ToolException($"--host is \"{text}\"; it must be an IP address"),
        },
        GrpcPort = arguments.GetValue(Port),
        HttpPort = arguments.GetValue(HttpPort),
        Tokens = arguments.GetValue(TokensFile) is { } path ? new InputFiles().Read(path, bytes => new BearerTokens(TextDecoder.Decode(bytes).Text)) : null,
        AllowAnonymous = arguments.GetValue(AllowAnonymous),
        Certificates = ReadCertificates(arguments.GetValue(CertificateFile), arguments.GetValue(KeyFile)),
        DrainTimeout = TimeSpan.FromSeconds(arguments.GetValue(DrainTimeout)),
        Limits = new()
        {
            MaxTerminals = arguments.GetValue(MaxTerminals),
            MaxSatellites = arguments.GetValue(MaxSatellites),
            MaxMessageMib = arguments.GetValue(MaxMessageMib),
            MaxDays = arguments.GetValue(MaxDays),
            MaxRuns = arguments.GetValue(MaxRuns),
            MaxWatchers = arguments.GetValue(MaxWatchers),
            MaxSolves = arguments.GetValue(MaxSolves),
            MaxMemoryMib = arguments.GetResult(MaxMemoryMib) is null ? null : arguments.GetValue(MaxMemoryMib),
            IdleTimeoutS = arguments.GetValue(IdleTimeout),
        },
    };

    private static X509Certificate2[] ReadCertificates(string? certificatePath, string? keyPath)
    {
        if (certificatePath is null)
        {
            return keyPath is null ? [] : throw new ToolException($"{KeyFile.Name} goes with {CertificateFile.Name}");
        }

        var (certificates, key) = (ReadText(certificatePath), ReadText(keyPath ?? certificatePath));
        try
        {
            var chain = new X509Certificate2Collection();
            chain.ImportFromPem(certificates);

            // Windows does TLS only with a key that has been through PKCS #12.
            using var own = X509Certificate2.CreateFromPem(certificates, key);
            return [X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), null), .. chain.Skip(1)];
        }
        catch (Exception e) when (e is CryptographicException or ArgumentException)
        {
            throw new ToolException($"{certificatePath} must hold a PEM certificate, and {keyPath ?? "it"} that certificate's unencrypted PEM key: {e.Message}", e);
        }

        static string ReadText(string path) => new InputFiles().Read(path, bytes => TextDecoder.Decode(bytes).Text);
    }

    private static Option<string> File(string name, string description) => new(name) { HelpName = "FILE", Description = description };

    private static Option<int> Number(string name, string help, int? byDefault, int min = 1, int max = int.MaxValue) => new(name)
    {
        HelpName = "N",
        Description = help,
        DefaultValueFactory = byDefault is { } number ? _ => number : null,
        CustomParser = result =>
        {
            if (!int.TryParse(result.Tokens[0].Value, out var value) || value < min || value > max)
            {
                result.AddError($"{name} is \"{result.Tokens[0].Value}\"; it must be a whole number from {min} to {max}");
            }

            return value;
        },
    };
}
