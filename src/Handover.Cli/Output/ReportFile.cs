using System.CommandLine;
using System.Text;

namespace Handover.Cli.Output;

/// <summary>The file of --report, which the server sends in pieces.</summary>
internal sealed class ReportFile(Stream stream)
{
    private bool hasPieces;

    public static Option<string> Flag { get; } = new("--report")
    {
        HelpName = "FILE",
        Description = "Write one HTML page that works offline, with the figures, a map and plots.",
    };

    /// <summary>Null unless the flag was given.</summary>
    public static ReportFile? Open(Session session) => session.OpenOutput(Flag) is { } file ? new(file) : null;

    public void Write(string piece)
    {
        stream.Write(Encoding.UTF8.GetBytes(piece));
        hasPieces = true;
    }

    /// <summary>Call it when the reply has ended.</summary>
    public void Finish()
    {
        if (!hasPieces)
        {
            throw new ToolException($"the server is too old to make a report; leave out {Flag.Name} or --server");
        }
    }
}
