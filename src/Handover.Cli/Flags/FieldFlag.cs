using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using Handover.Cli.Output;
using Handover.Formats.Tables;
using Enum = System.Enum;
using Option = System.CommandLine.Option;

namespace Handover.Cli.Flags;

/// <summary>A flag that sets one scalar field of a request. The server checks the value's range.</summary>
internal sealed class FieldFlag
{
    private readonly FieldDescriptor[] fields;

    /// <param name="path">From <paramref name="root"/> to the field, such as <c>link.frequency_ghz</c>.</param>
    /// <param name="name">Default: the field's own name, with hyphens.</param>
    public FieldFlag(MessageDescriptor root, string path, string help, string byDefault, string? name = null)
    {
        fields = path.Split('.').Aggregate(
            (FieldDescriptor[])[], (above, part) => [.. above, (above is [.., var parent] ? parent.MessageType : root).Fields[part]]);
        (Path, Default, Name) = (path, byDefault, name ?? $"--{Field.Name.Replace('_', '-')}");
        Help = Field.FieldType == FieldType.Enum ? $"{help} One of {string.Join(", ", Choices().Select(Words.Of))}." : help;
    }

    public string Name { get; }

    public string Path { get; }

    public string Help { get; }

    /// <summary>In words.</summary>
    public string Default { get; }

    private FieldDescriptor Field => fields[^1];

    public Option ToOption(bool hidden = false) => Field.FieldType == FieldType.Bool
        ? new Option<bool>(Name) { Description = Help, Hidden = hidden }
        : new Option<string>(Name)
        {
            Description = $"{Help} Default: {Default}.",
            Hidden = hidden,
            HelpName = Field.FieldType switch
            {
                FieldType.Enum or FieldType.String => "NAME",
                FieldType.Message => "TIME",
                FieldType.Int32 or FieldType.Int64 => "N",
                _ => "X",
            },
        };

    /// <summary>Sets the field if the flag was given, and says whether it was.</summary>
    public bool Apply(Session session, IMessage request)
    {
        if (session.Arguments.GetResult(Name) is not OptionResult { Implicit: false })
        {
            return false;
        }

        Set(request, Field.FieldType == FieldType.Bool ? session.Arguments.GetValue<bool>(Name) : Parse(session.Arguments.GetValue<string>(Name)!));
        session.Origins.AddFlag(Path, Name);
        return true;
    }

    public object Parse(string text) => Field.FieldType switch
    {
        FieldType.Double => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : throw Refusal(text, "a number, such as 12.5"),
        FieldType.Int32 => int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var count)
            ? count
            : throw Refusal(text, $"a whole number, at most {int.MaxValue}"),
        FieldType.Int64 => long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var whole)
            ? whole
            : throw Refusal(text, "a whole number"),
        FieldType.String => text,
        FieldType.Enum => Choices().FirstOrDefault(choice => Words.Of(choice).Equals(text.Replace('_', '-'), StringComparison.OrdinalIgnoreCase))
            ?? throw Refusal(text, $"one of {string.Join(", ", Choices().Select(Words.Of))}"),
        _ when text.Trim().Equals("now", StringComparison.OrdinalIgnoreCase) => new Timestamp { Seconds = DateTimeOffset.UtcNow.ToUnixTimeSeconds() },
        _ => TimeReader.ParseUnambiguous(text.Trim())?.ToTimestamp()
            ?? throw Refusal(text, "now, or a time from 1957 to 2200 that has one reading, such as 2026-03-26T12:00:00Z"),
    };

    /// <summary>The field's value as the flag would give it, or null if the request leaves it out.</summary>
    public string? ValueIn(IMessage request) =>
        fields.Aggregate((object?)request, (value, field) =>
            value is IMessage message && (!field.HasPresence || field.Accessor.HasValue(message)) ? field.Accessor.GetValue(message) : null) switch
        {
            Timestamp time => Words.Time(time),
            Enum choice => Words.Of(choice) is { Length: > 0 } word ? word : null,
            "" => null,
            bool flag => flag ? "yes" : null,
            var other => other?.ToString(),
        };

    private void Set(IMessage message, object value)
    {
        foreach (var parent in fields[..^1])
        {
            var child = (IMessage?)parent.Accessor.GetValue(message) ?? parent.MessageType.Parser.ParseFrom(ByteString.Empty);
            parent.Accessor.SetValue(message, child);
            message = child;
        }

        Field.Accessor.SetValue(message, value);
    }

    private IEnumerable<Enum> Choices() => Enum.GetValues(Field.EnumType.ClrType).Cast<Enum>().Skip(1);

    private ToolException Refusal(string text, string expected) => new($"{Name} is \"{text}\"; it must be {expected}");
}
