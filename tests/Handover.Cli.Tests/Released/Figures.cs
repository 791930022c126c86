using System.Collections;
using Google.Protobuf.Reflection;

namespace Handover.Cli.Tests.Released;

/// <summary>Compares a reply with the one that a release gave.</summary>
internal static class Figures
{
    /// <summary>Relative. It leaves room for another interpolation of the orbits, or another root finder.</summary>
    public const double Tolerance = 1e-4;

    private static readonly HashSet<string> Compared = [.. FieldNames(Repository.PathOf("tests/Released/protos.binpb"))];

    /// <summary>Solve times are passed over, and so are the fields and kinds of notice that the release did not have.</summary>
    public static void AssertSame(IMessage released, IMessage present) => Compare(released, present, released.Descriptor.Name);

    private static void Compare(object? released, object? present, string path)
    {
        switch (released, present)
        {
            case (IMessage before, IMessage after):
                foreach (var field in before.Descriptor.Fields.InFieldNumberOrder().Where(field => Compared.Contains(field.FullName)))
                {
                    Compare(field.Accessor.GetValue(before), field.Accessor.GetValue(after), $"{path}.{field.Name}");
                }

                break;
            case (IEnumerable<Notice> before, IEnumerable<Notice> after) when before.Concat(after).Any(IsOfNewKind):
                Compare(before.Where(one => !IsOfNewKind(one)).ToList(), after.Where(one => !IsOfNewKind(one)).ToList(), path);
                break;
            case (IList before, IList after):
                Compare(before.Count, after.Count, $"the length of {path}");
                for (var i = 0; i < before.Count; i++)
                {
                    Compare(before[i], after[i], $"{path}[{i}]");
                }

                break;
            case (double before, double after):
                Assert.True(Math.Abs(after - before) <= Tolerance * Math.Max(1, Math.Abs(before)), $"{path} was {before}, and is {after}");
                break;
            default:
                Assert.True(Equals(released, present), $"{path} was {released}, and is {present}");
                break;
        }
    }

    private static bool IsOfNewKind(Notice notice) => notice.Kind >= NoticeKind.Lapse;

    private static IEnumerable<string> FieldNames(string imagePath) =>
        from file in FileDescriptorSet.Parser.ParseFrom(File.ReadAllBytes(imagePath)).File
        from message in file.MessageType
        from field in message.Field
        where field.Name != "solve_time_ms"
        select $"{file.Package}.{message.Name}.{field.Name}";
}
