namespace EpiDsl.Fitting;

internal enum ObservableKind
{
    Compartment,
    Let,
    Flow,
}

/// <summary>A sum of neighbouring compartments or outputs, and the times at which it is wanted.</summary>
/// <param name="Name">As the user wrote it.</param>
/// <param name="Kind">What it is a sum of.</param>
/// <param name="Range">Where those stand in the state, or in the outputs.</param>
/// <param name="Times">Ascending, from 0.</param>
internal sealed record Observable(string Name, ObservableKind Kind, Range Range, double[] Times)
{
    /// <summary>For a flow, the time from which each count runs.</summary>
    public double[] Since { get; init; } = [];

    public static (ObservableKind Kind, Range Range) Find(ModelInfo info, string name)
    {
        if (info.Compartments.Find(name) is var (compartment, groups))
        {
            return (ObservableKind.Compartment, compartment..(compartment + groups));
        }

        if (!name.Contains('[') && name.Any("+-*/^(".Contains))
        {
            throw new ModelException($"'{name}' is an expression. Declare it as a Let, or as the rate of a named flow, and observe that.");
        }

        (int output, int count) = info.Outputs.Find(name)
            ?? throw Layout.Unknown(name, "compartment, let or named flow", info.Compartments, info.Outputs);
        return (info.Outputs.QuantityAt(output).IsFlow ? ObservableKind.Flow : ObservableKind.Let, output..(output + count));
    }

    public double SumOf(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values[Range])
        {
            sum += value;
        }

        return sum;
    }
}
