namespace EpiDsl.Tool.Derivations;

/// <summary>Formula work has gone over its budget.</summary>
internal sealed class TooLongException() : Exception("The formulas are too long to write out.")
{
    public static void ThrowIf(bool overBudget)
    {
        if (overBudget)
        {
            throw new TooLongException();
        }
    }
}
