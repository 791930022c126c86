using System.Numerics;

namespace Handover.Core.Candidates;

/// <summary>One allowed link, as a policy weighs it.</summary>
/// <param name="Snr">Linear.</param>
internal readonly record struct Candidate(int Satellite, double TimeLeftS, double Snr, double SinElevation);

/// <summary>
/// One terminal's allowed links, as columns. Each has a vector's length to spare, so it can be read in whole vectors.
/// </summary>
internal sealed class CandidateList
{
    private int[] satellites = [];
    private double[] timesLeftS = [];
    private double[] snrs = [];
    private double[] sinElevations = [];

    public int Count { get; set; }

    /// <summary>Whether any satellite is visible for long enough, whatever it carries.</summary>
    public bool SeesAny { get; set; }

    /// <summary>Whether it is empty only because the satellites that would do have no feeder link.</summary>
    public bool LacksGateway { get; set; }

    public int[] Satellites => satellites;

    /// <summary>Unless they were asked for, these say only that there is enough.</summary>
    public double[] TimesLeftS => timesLeftS;

    /// <summary>Linear.</summary>
    public double[] Snrs => snrs;

    public double[] SinElevations => sinElevations;

    public Candidate this[int index] => new(satellites[index], timesLeftS[index], snrs[index], sinElevations[index]);

    /// <summary>Puts the last link in another's place.</summary>
    public void RemoveAt(int index)
    {
        var last = --Count;
        satellites[index] = satellites[last];
        timesLeftS[index] = timesLeftS[last];
        snrs[index] = snrs[last];
        sinElevations[index] = sinElevations[last];
    }

    public void Reserve(int count)
    {
        var length = count + Vector<double>.Count;
        if (sinElevations.Length < length)
        {
            Column.Reserve(ref satellites, length);
            Column.Reserve(ref timesLeftS, length);
            Column.Reserve(ref snrs, length);
            Column.Reserve(ref sinElevations, length);
        }
    }
}
