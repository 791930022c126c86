using System.Reflection;
using System.Text.RegularExpressions;
using PublicApiGenerator;

namespace Handover.Cli.Tests.Released;

/// <summary>An assembly's public API as C# declarations, and what a later one has done to it that breaks a program.</summary>
internal static partial class PublicApi
{
    private static readonly ApiGeneratorOptions Options = new()
    {
        IncludeAssemblyAttributes = false,
        TreatRecordsAsClasses = false,
        DenyNamespacePrefixes = ["OrleansCodeGen"],
        ExcludeAttributes =
        [
            "System.ComponentModel.EditorBrowsableAttribute",
            "System.Diagnostics.DebuggerDisplayAttribute",
            "System.ObsoleteAttribute",
            "System.Runtime.CompilerServices.AsyncIteratorStateMachineAttribute",
        ],
    };

    public static string Of(Assembly assembly) => assembly.GeneratePublicApi(Options).ReplaceLineEndings("\n") + "\n";

    public static List<string> Breaks(string released, string present)
    {
        var before = Facts(released).ToHashSet();
        var after = Facts(present).ToHashSet();
        var releasedTypes = before.Select(fact => fact.Type).ToHashSet();
        var lost = before.Except(after).Where(fact => fact.Kind != FactKind.Restriction);
        var imposed = after.Except(before).Where(fact => fact.Kind != FactKind.Offer && releasedTypes.Contains(fact.Type));
        return
        [
            .. lost.Select(fact => $"{fact.Type} has lost: {fact.Text}"),
            .. imposed.Select(fact => $"{fact.Type} now imposes: {fact.Text}"),
        ];
    }

    // The generator indents by nesting, and puts attributes and constraints on lines of their own.
    private static IEnumerable<Fact> Facts(string api)
    {
        var scopes = new Stack<(int Indent, string Name, bool IsInterface)>();
        foreach (var line in Continuation().Replace(api, " ").Split('\n'))
        {
            var text = line.Trim();
            if (text is "" or "{" or "}")
            {
                continue;
            }

            var indent = line.Length - line.TrimStart().Length;
            while (scopes.Count > 0 && scopes.Peek().Indent >= indent)
            {
                scopes.Pop();
            }

            if (text.StartsWith("namespace ", StringComparison.Ordinal))
            {
                scopes.Push((indent, text["namespace ".Length..], false));
                continue;
            }

            var scope = scopes.Peek();
            var type = TypeHeader().Match(text);
            if (type.Success)
            {
                scopes.Push((indent, $"{scope.Name}.{type.Groups["name"]}", type.Groups["kind"].Value == "interface"));
            }

            foreach (var fact in type.Success ? TypeFacts(scopes.Peek().Name, type) : MemberFacts(scope.Name, text, scope.IsInterface))
            {
                yield return fact;
            }
        }
    }

    private static IEnumerable<Fact> TypeFacts(string type, Match header) =>
    [
        new(type, FactKind.Offer, $"{header.Groups["head"]} {header.Groups["kind"]}{header.Groups["constraints"]}"),
        .. header.Groups["limit"].Captures.Select(limit => new Fact(type, FactKind.Restriction, limit.Value)),
        .. header.Groups["base"].Captures.Select(parent => new Fact(
            type, header.Groups["kind"].Value == "interface" ? FactKind.Contract : FactKind.Offer, $"base {parent.Value}")),
    ];

    // A property is a fact for each accessor, so that it may gain one.
    private static IEnumerable<Fact> MemberFacts(string type, string member, bool inInterface)
    {
        var kind = inInterface || Obligation().IsMatch(member) ? FactKind.Contract : FactKind.Offer;
        var property = Property().Match(member);
        return property.Success
            ? property.Groups["accessor"].Captures.Select(accessor => new Fact(type, kind, $"{property.Groups["head"]} {accessor}"))
            : [new(type, kind, member)];
    }

    [GeneratedRegex(@"(?<=^ *\[.*\])\n *|\n *(?=where )|\n {12,}(?=[""\[])(?<=[{,] *\n *)", RegexOptions.Multiline)]
    private static partial Regex Continuation();

    [GeneratedRegex("""
        ^(?<head>(\[.*\]\ )?(public|protected)(\ static|\ readonly|\ ref)*)(\ (?<limit>sealed|abstract))*
        \ (?<kind>class|struct|record|interface|enum)\ (?<name>\w+(<[^>]*>)?)
        (\ :(,?\ (?<base>[\w.]+(<((?<open><)|(?<-open>>)|[^<>])*(?(open)(?!))>)?))+)?
        (?<constraints>\ where\ .*?)?(\ {\ })?$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex TypeHeader();

    [GeneratedRegex(@"^(?<head>.*) \{( (?<accessor>(protected )?(get|set|init));)+ \}$")]
    private static partial Regex Property();

    [GeneratedRegex(@"\b(abstract|required) ")]
    private static partial Regex Obligation();

    private enum FactKind
    {
        /// <summary>Something to use. It may come, but not go.</summary>
        Offer,

        /// <summary>Something that a program must supply, as it must an abstract member. It may neither come nor go.</summary>
        Contract,

        /// <summary>Such as being sealed. It may go, but not come.</summary>
        Restriction,
    }

    private sealed record Fact(string Type, FactKind Kind, string Text);
}
