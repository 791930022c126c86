namespace Handover.Cli.Exports;

/// <summary>A file for another program, made from a run's service.</summary>
internal interface IExport
{
    /// <summary>Spans come in order of their beginnings.</summary>
    void Add(ServiceSpan span);

    void Finish(CancellationToken cancellation);
}
