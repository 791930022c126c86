using System.Text;
using Handover.Core;
using Handover.Core.Runs;
using Handover.Formats.Text;
using Handover.Server.Requests;

namespace Handover.Server.Runs;

/// <summary>Notices a terminal that joins a run under an id that looks like another's.</summary>
internal sealed class LookAlikeWatch
{
    // By the form in which look-alikes are equal. An id in ASCII is its own form, and the run knows it.
    private readonly Dictionary<string, string> idByForm = [];

    public void Add(string id)
    {
        if (!Ascii.IsValid(id))
        {
            idByForm[UnicodeForms.OfUsualWidth(id)] = id;
        }
    }

    public void Follow(Changes changes)
    {
        foreach (var id in changes.Removed.Where(id => !Ascii.IsValid(id)))
        {
            if (UnicodeForms.OfUsualWidth(id) is var form && idByForm.GetValueOrDefault(form) == id)
            {
                idByForm.Remove(form);
            }
        }

        foreach (var terminal in changes.Terminals.Where(terminal => terminal.Position is not null))
        {
            Add(terminal.Id);
        }
    }

    /// <summary>A notice of the first pair, if there is one.</summary>
    /// <param name="isPresent">Whether a terminal is in the run before the step.</param>
    public Notice? Check(IEnumerable<string> ids, Func<string, bool> isPresent)
    {
        if (idByForm.Count == 0 && ids.All(id => Ascii.IsValid(id)))
        {
            return null;
        }

        var joining = ids.Where(id => !isPresent(id)).ToList();
        foreach (var id in joining)
        {
            var form = UnicodeForms.OfUsualWidth(id);
            if (idByForm.GetValueOrDefault(form, form) is var other && other != id && isPresent(other))
            {
                return ScenarioTables.LookAlikeNotice(other, id);
            }
        }

        return LookAlikes.FirstPair(joining, id => id) is var (first, second)
            ? ScenarioTables.LookAlikeNotice(first, second)
            : null;
    }
}
