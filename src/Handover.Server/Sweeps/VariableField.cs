using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;

namespace Handover.Server.Sweeps;

/// <summary>
/// What a variant replaces as a whole: a field of a scenario or of one of its groups of options, or a list together
/// with its table. They are found by descriptor, so a new field of the scenario can vary with no change here.
/// </summary>
internal sealed class VariableField
{
    private const string TableSuffix = "_table";

    private VariableField(FieldDescriptor? group, FieldDescriptor field)
    {
        Group = group;
        Field = field;
        Table = group is null ? V1.Scenario.Descriptor.FindFieldByName(TableNameOf(field)) : null;
        Path = group is null ? field.Name : $"{group.Name}.{field.Name}";
        Name = Path == "random_terminals.count" ? "random_terminals" : field.Name;
    }

    public static IReadOnlyList<VariableField> All { get; } =
    [
        .. from top in V1.Scenario.Descriptor.Fields.InDeclarationOrder()
           where !top.Name.EndsWith(TableSuffix, StringComparison.Ordinal)
           from inner in IsGroup(top) ? top.MessageType.Fields.InDeclarationOrder() : [top]
           select new VariableField(inner == top ? null : top, inner),
    ];

    /// <summary>From the scenario, such as <c>link.frequency_ghz</c>.</summary>
    public string Path { get; }

    /// <summary>As a column is headed, such as <c>frequency_ghz</c>.</summary>
    public string Name { get; }

    public FieldDescriptor Field { get; }

    /// <summary>The field that gives more of this one as a file, if there is one.</summary>
    public FieldDescriptor? Table { get; }

    private FieldDescriptor? Group { get; }

    private IEnumerable<FieldDescriptor> Fields => Table is null ? [Field] : [Field, Table];

    /// <summary>Whether a path names this field, its table or its group.</summary>
    public bool IsNamedBy(string path) => path == Path || path == Table?.Name || path == Group?.Name;

    /// <summary>Whether a path such as <c>terminals[3].id</c> leads into this field or its table.</summary>
    public bool Holds(string path) =>
        path.Split('[')[0] is var bare && (IsWithin(bare, Path) || (Table is not null && IsWithin(bare, Table.Name)));

    public bool IsStatedIn(V1.Scenario scenario) => ValuesIn(scenario).Any();

    /// <summary>The field's value and its table's, as far as they are stated.</summary>
    public IEnumerable<(FieldDescriptor Field, object Value)> ValuesIn(V1.Scenario scenario)
    {
        var owner = Group is null ? scenario : (IMessage?)Group.Accessor.GetValue(scenario);
        return Fields
            .Where(field => owner is not null && IsStated(field, owner))
            .Select(field => (field, field.Accessor.GetValue(owner)));
    }

    /// <summary>The target must not state the field yet. It shares the source's messages.</summary>
    public void Copy(V1.Scenario source, V1.Scenario target)
    {
        foreach (var (field, value) in ValuesIn(source))
        {
            var owner = OwnerIn(target);
            if (!field.IsRepeated)
            {
                field.Accessor.SetValue(owner, value);
                continue;
            }

            var list = (IList)field.Accessor.GetValue(owner);
            foreach (var item in (IList)value)
            {
                list.Add(item);
            }
        }
    }

    /// <summary>The message that has the field; a group is added if the scenario lacks it.</summary>
    public IMessage OwnerIn(V1.Scenario scenario)
    {
        if (Group is null)
        {
            return scenario;
        }

        var owner = (IMessage?)Group.Accessor.GetValue(scenario) ?? Group.MessageType.Parser.ParseFrom(ByteString.Empty);
        Group.Accessor.SetValue(scenario, owner);
        return owner;
    }

    private static bool IsWithin(string path, string outer) => $"{path}.".StartsWith($"{outer}.", StringComparison.Ordinal);

    private static string TableNameOf(FieldDescriptor list) =>
        (list.Name == "timeline" ? "change" : list.Name.TrimEnd('s')) + TableSuffix;

    private static bool IsGroup(FieldDescriptor field) =>
        field is { FieldType: FieldType.Message, IsRepeated: false }
        && field.MessageType != Timestamp.Descriptor
        && field.MessageType != V1.Constellation.Descriptor;

    private static bool IsStated(FieldDescriptor field, IMessage owner) => field.HasPresence
        ? field.Accessor.HasValue(owner)
        : field.Accessor.GetValue(owner) switch
        {
            IList list => list.Count > 0,
            string text => text.Length > 0,
            var number => Convert.ToDouble(number, null) != 0,
        };
}
