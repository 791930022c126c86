using Google.Protobuf;
using Handover.Server.Gateway;

namespace Handover.Cli.Output;

/// <summary>A JSON object with one list in it, on standard output, written as its messages arrive.</summary>
internal sealed class JsonList(string name) : IDisposable
{
    private readonly StreamWriter output = new(Screen.OpenStream(), bufferSize: 1 << 16);
    private bool hasBegun;

    private string Opening => $"{{ \"{name}\": [ ";

    public void Add(IMessage message)
    {
        output.Write(hasBegun ? ", " : Opening);
        hasBegun = true;
        MessageJson.Formatter.Format(message, output);
    }

    /// <summary>Without this the JSON stays unfinished, so that no script takes a part for the whole.</summary>
    public void End() => output.WriteLine($"{(hasBegun ? "" : Opening)} ] }}");

    public void Dispose() => output.Dispose();
}
