namespace EpiDsl.Analysis;

/// <summary>For questions put at many values, at some of which they have no answer.</summary>
internal static class Answer
{
    public static T? OrNull<T>(Func<T?> question)
        where T : class
    {
        try
        {
            return question();
        }
        catch (ModelException)
        {
            return null;
        }
    }
}
