using System.Text;

namespace Handover.Tests.Support;

/// <summary>Spoils a sample with a few seeded edits.</summary>
internal static class Damage
{
    private static readonly string[] Splinters =
        ["\"", ",", ";", "\n", "\t", " ", "-", ".", ":", "/", "°", "e999", "99999999999", "{", "]", "null", "\\ud800", "٣", "#", "Z"];

    public static byte[] To(string sample, Random random) => To(Encoding.UTF8.GetBytes(sample), random);

    public static byte[] To(byte[] sample, Random random)
    {
        var bytes = sample.ToList();
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var at = random.Next(bytes.Count);
            bytes.RemoveRange(at, Math.Min(random.Next(4), bytes.Count - at));
            bytes.InsertRange(at, random.Next(4) == 0 ? [(byte)random.Next(256)] : Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]));
        }

        return [.. bytes];
    }
}
