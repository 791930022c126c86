using System.Text;
using Handover.Formats.Text;

namespace Handover.Formats.Tables;

/// <summary>Ids that differ only in Unicode normal form are one id, under the spelling that comes first.</summary>
internal sealed class IdSpellings
{
    private readonly Dictionary<string, string> firstByForm = [];

    public string Of(string id)
    {
        if (Ascii.IsValid(id))
        {
            return id;
        }

        var form = UnicodeForms.Decomposed(id);
        return firstByForm.TryAdd(form, id) ? id : firstByForm[form];
    }
}
