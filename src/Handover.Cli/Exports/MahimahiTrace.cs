using System.Globalization;

namespace Handover.Cli.Exports;

/// <summary>A trace for mm-link: a line for each packet that may pass, with its millisecond.</summary>
internal static class MahimahiTrace
{
    /// <summary>Within a few percent, without going through the packets.</summary>
    public static (double PacketCount, double Bytes) Measure(IEnumerable<LinkState> states)
    {
        var total = (PacketCount: 0.0, Bytes: 0.0);
        foreach (var (state, toS) in Passing(states))
        {
            var packetCount = state.PacketsPerS * (toS - state.ElapsedS);
            var lineLength = 2 + Math.Floor(Math.Log10(Math.Max(1, 500 * (state.ElapsedS + toS))));
            total = (total.PacketCount + packetCount, total.Bytes + packetCount * lineLength);
        }

        return total;
    }

    /// <summary>A row's packets are spread over the whole milliseconds within it. What is left of a packet carries over.</summary>
    public static void Write(Stream stream, IEnumerable<LinkState> states, CancellationToken cancellation)
    {
        Span<byte> line = stackalloc byte[24];

        // Rounding errors must not cost the last packet.
        var owed = 1e-6;
        foreach (var (state, toS) in Passing(states))
        {
            cancellation.ThrowIfCancellationRequested();
            var firstMs = FirstMsFrom(state.ElapsedS);
            var msCount = FirstMsFrom(toS) - firstMs;
            owed += state.PacketsPerS * (toS - state.ElapsedS);
            var packetCount = msCount > 0 ? (long)owed : 0;
            owed -= packetCount;
            var ms = -1L;
            var length = 0;
            for (var packet = 0L; packet < packetCount; packet++)
            {
                if (firstMs + (long)((packet + 0.5) * msCount / packetCount) is var due && due != ms)
                {
                    ms = due;
                    ms.TryFormat(line, out length, provider: CultureInfo.InvariantCulture);
                    line[length++] = (byte)'\n';
                }

                stream.Write(line[..length]);
            }
        }
    }

    private static long FirstMsFrom(double elapsedS) => (long)Math.Ceiling(Math.Round(elapsedS * 1000, 3));

    private static IEnumerable<(LinkState State, double ToS)> Passing(IEnumerable<LinkState> states)
    {
        var before = LinkState.Down(0);
        foreach (var state in states)
        {
            if (before.Passes)
            {
                yield return (before, state.ElapsedS);
            }

            before = state;
        }
    }
}
