namespace Handover.Cli.Exports;

/// <summary>A shell script that plays a link trace through netem. It holds nothing but numbers of ours.</summary>
internal static class NetemScript
{
    // netem's limit counts the packets that are being delayed too. This is its default, kept as room to queue beyond those.
    private const int QueuedPackets = 1000;

    private const string Player = """
        #!/bin/sh
        # Plays the CSV of the same name on what leaves a network device, in real time, and then removes its qdisc.
        set -eu
        if [ $# -ne 1 ]; then
            echo "usage: $0 DEVICE" >&2
            exit 2
        fi
        device=$1
        sleeper=
        case $(date +%N) in
            '' | *[!0-9]*) echo "$0: needs a date that knows %N, such as GNU's" >&2; exit 1 ;;
        esac

        # If the device has a root qdisc of someone else's, this fails and leaves it alone.
        tc qdisc add dev "$device" root netem loss 100%
        trap '[ -z "$sleeper" ] || kill "$sleeper" 2> /dev/null || true; tc qdisc del dev "$device" root' EXIT
        trap 'exit 130' HUP INT TERM
        start_ns=$(date +%s%N)

        # at MICROSECONDS SETTINGS...: times count from the start, so lateness does not add up.
        at() {
            wait_us=$(($1 - ($(date +%s%N) - start_ns) / 1000))
            shift
            if [ "$wait_us" -gt 0 ]; then
                fraction=$((1000000 + wait_us % 1000000))
                sleep "$((wait_us / 1000000)).${fraction#1}" &
                sleeper=$!
                wait "$sleeper"
                sleeper=
            fi
            tc qdisc change dev "$device" root netem "$@"
        }

        """;

    public static void Write(Stream stream, IEnumerable<LinkState> states)
    {
        using var script = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        script.WriteLine(Player.ReplaceLineEndings("\n"));
        foreach (var state in states)
        {
            script.WriteLine($"at {state.ElapsedS * 1e6:F0} {Settings(state)}");
        }
    }

    // To netem a rate of 0 is no limit, so a link that is down loses its packets.
    private static string Settings(LinkState state) => state.Passes
        ? $"delay {state.DelayMs:0.####}ms rate {state.RateMbps:0.####}mbit loss 0% "
            + $"limit {Math.Min(int.MaxValue, QueuedPackets + state.PacketsPerS * state.DelayMs / 1000):F0}"
        : "loss 100%";
}
