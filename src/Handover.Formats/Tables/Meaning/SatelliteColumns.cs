namespace Handover.Formats.Tables.Meaning;

/// <summary>Chooses the column that gives a schedule's satellites.</summary>
internal static class SatelliteColumns
{
    public static void Choose(Layout layout)
    {
        if (layout.Kind != TableKind.Schedule || layout.Candidates(Field.Satellite) is not [var best, ..] rivals)
        {
            return;
        }

        layout.RefuseTie(best, rivals);
        layout.Take(best);
        foreach (var other in rivals.Skip(1))
        {
            layout.Leave(other.Index, $"{best.Quoted} gives the satellite", warns: true);
        }
    }
}
