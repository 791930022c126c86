using System.Collections.Concurrent;
using System.Globalization;
using System.Text;

namespace Handover.Tests.Support;

/// <summary>A process that is killed, if it still runs, when it is disposed of.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> errors = [];

    public Child(IReadOnlyList<string> command, string? folder = null, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            WorkingDirectory = folder,
            Environment = { ["HANDOVER_TOKEN"] = "", ["HANDOVER_CA_FILE"] = "" },
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        process = Process.Start(start)!;
        process.ErrorDataReceived += (_, line) => errors.Enqueue(line.Data is null ? "" : $"{line.Data}\n");
        process.BeginErrorReadLine();
    }

    public static string Tool { get; } = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "handover.exe" : "handover");

    public StreamReader Output => process.StandardOutput;

    /// <summary>Standard error, so far.</summary>
    public string Errors => string.Concat(errors);

    public double PeakMemoryMib
    {
        get
        {
            process.Refresh();
            return process.PeakWorkingSet64 / (1024.0 * 1024);
        }
    }

    public TimeSpan ProcessorTime
    {
        get
        {
            process.Refresh();
            return process.TotalProcessorTime;
        }
    }

    public async Task<(int ExitCode, string Output, string Errors)> FinishAsync()
    {
        var output = await Output.ReadToEndAsync();
        await process.WaitForExitAsync();
        return (process.ExitCode, output, Errors);
    }

    /// <param name="name">Such as TERM.</param>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", "kill -s \"$0\" \"$1\"", name, process.Id.ToString(CultureInfo.InvariantCulture)]);
        kill.WaitForExit();
    }

    /// <summary>As kill -9.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }
}
