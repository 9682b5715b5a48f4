namespace EpiDsl.Analysis;

/// <summary>
/// The compartments that carry infection without being marked so, such as the recovered who relapse: only infection fills them, and they
/// lead back to it without any contact. If they were left out, R0 would be no threshold.
/// </summary>
internal static class Carriers
{
    /// <param name="field">The rates.</param>
    /// <param name="probe">An arbitrary state.</param>
    /// <param name="infected">The states that are marked as infected.</param>
    /// <param name="candidates">The other active states, less the susceptible.</param>
    public static int[] Among(VectorField field, double[] probe, int[] infected, int[] candidates)
    {
        double[] x = probe.With(infected, 0);
        candidates = field.StayingEmpty(x, candidates);
        x = x.With(candidates, 0);
        List<int> carriers = [];
        for (int[] fed = infected; Feeds(candidates, fed) && Array.FindAll(candidates, state => Feeds([state], fed)) is [_, ..] found;)
        {
            carriers.AddRange(found);
            (fed, candidates) = (found, [.. candidates.Except(found)]);
        }

        return [.. carriers.Order()];

        bool Feeds(int[] from, int[] to) => Array.Exists(field.Change(x, new double[x.Length].With(from, 1)).At(to), gain => gain > 0);
    }
}
