namespace Handover.Core.Candidates;

/// <summary>What a link must meet beyond being visible (L4).</summary>
/// <param name="MinTimeLeftS">τ, of L3.</param>
/// <param name="TimeLeftCapS">Where 𝒯 is cut off.</param>
/// <param name="MeetsDemand">Whether L6 holds.</param>
/// <param name="WavelengthKm">Of the carrier, for a link's Doppler shift.</param>
internal sealed record LinkRules(double MinTimeLeftS, double TimeLeftCapS, bool MeetsDemand, double WavelengthKm)
{
    public double RequiredSnr(in Site site) => MeetsDemand ? site.Receiver.RequiredSnr : site.Receiver.LeastSnr;
}
