namespace Handover.Cli.Exports;

/// <summary>A file for another program, made from a run's service.</summary>
internal interface IExport
{
    /// <summary>Spans come in order of their beginnings.</summary>
    void Add(ServiceSpan span);

    /// <param name="endS">The run's last step, after its first.</param>
    void Finish(double endS, CancellationToken cancellation);
}
