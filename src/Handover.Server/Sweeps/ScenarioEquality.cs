using Google.Protobuf;

namespace Handover.Server.Sweeps;

/// <summary>Tells a field that is stated as 0 from one that is left out, which a message's own equality does not.</summary>
internal sealed class ScenarioEquality : IEqualityComparer<V1.Scenario>
{
    public static ScenarioEquality Instance { get; } = new();

    public bool Equals(V1.Scenario? x, V1.Scenario? y) => x?.ToByteString() == y?.ToByteString();

    public int GetHashCode(V1.Scenario obj) => obj.GetHashCode();
}
