using EpiDsl.CompilerServices;

namespace EpiDsl.Inference;

/// <summary>
/// The estimated settings, one for each group. The search moves in z = asinh(value/scale). That is a logarithm for all but small values,
/// which straightens the valleys that ratios of rates make; and yet it reaches a bound of 0, or crosses it.
/// </summary>
internal sealed class Unknowns
{
    // Beyond this z, a value is 1e17 times its guess and is plainly running away.
    private const double Farthest = 45;

    private readonly Settings settings;
    private readonly Element[] elements;
    private double[]? firstInitial;

    public Unknowns(Settings settings, IEnumerable<Unknown> unknowns)
    {
        this.settings = settings;
        elements = [.. unknowns.SelectMany(Expand)];
        if (elements.CountBy(element => element.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new ModelException($"'{twice}' is to be estimated twice. Name it once.");
        }

        Guess = Array.ConvertAll(elements, element => element.Coordinate(element.Guess));
        Lower = Array.ConvertAll(elements, element => double.IsFinite(element.Min) ? element.Coordinate(element.Min) : -Farthest);
        Upper = Array.ConvertAll(elements, element => double.IsFinite(element.Max) ? element.Coordinate(element.Max) : Farthest);
    }

    public int Count => elements.Length;

    public double[] Guess { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public Element this[int index] => elements[index];

    public double[] Values(double[] z) => [.. elements.Select((element, j) => element.Value(z[j]))];

    /// <summary>The model at some values of the unknowns.</summary>
    /// <exception cref="ModelException">A value that follows from them is not allowed.</exception>
    public Kernels Compile(double[] values)
    {
        double[] given = settings.Given.ToArray();
        for (int j = 0; j < elements.Length; j++)
        {
            given[elements[j].Slot] = values[j];
        }

        Kernels kernels = settings.Compile(given);
        RequireNoNewNegatives(kernels);
        return kernels;
    }

    /// <summary>With S = N − I0, the search must not take I0 beyond N. The guess, which is compiled first, sets the signs.</summary>
    private void RequireNoNewNegatives(Kernels kernels)
    {
        firstInitial ??= kernels.Initial.ToArray();
        for (int i = 0; i < firstInitial.Length; i++)
        {
            if (kernels.Initial[i] < 0 && firstInitial[i] >= 0 && Array.TrueForAll(elements, element => element.Min >= 0))
            {
                throw new ModelException(
                    $"The initial value of '{kernels.Info.Compartments.NameAt(i)}' turns negative. Narrow the bounds.");
            }
        }
    }

    private IEnumerable<Element> Expand(Unknown unknown)
    {
        ModelInfo info = settings.Definition.Info;
        if ((info.Inputs.Find(unknown.Name) ?? info.Outputs.Find(unknown.Name)) is not null)
        {
            throw new ModelException($"'{unknown.Name}' is an input, a let or a flow. Estimate a parameter that it is computed from.");
        }

        if (unknown.Name.EndsWith("(0)", StringComparison.Ordinal) && info.Compartments.Find(unknown.Name[..^3]) is not null)
        {
            throw new ModelException($"An initial value goes by its compartment's name. Estimate '{unknown.Name[..^3]}'.");
        }

        (int first, int count) = settings.Find(unknown.Name);
        return Enumerable.Range(first, count).Select(slot => Bound(unknown, slot, NameOf(info, slot), settings[slot]));
    }

    private static string NameOf(ModelInfo info, int slot) =>
        slot < info.Slots.Initial ? info.Parameters.NameAt(slot)
        : slot < info.Slots.Baseline ? info.Compartments.NameAt(slot - info.Slots.Initial)
        : info.Controls.NameAt(slot - info.Slots.Baseline);

    private Element Bound(Unknown unknown, int slot, string name, double current)
    {
        int control = slot - settings.Definition.Info.Slots.Baseline;
        (double least, double greatest) = control >= 0
            ? (settings.Kernels.Lower[control], settings.Kernels.Upper[control])
            : (current < 0 || unknown.Max <= 0 ? double.NegativeInfinity : 0, double.PositiveInfinity);
        (double min, double max) = (unknown.Min ?? least, unknown.Max ?? greatest);
        if (!(min < max))
        {
            throw new ModelException(Invariant($"The bounds of '{name}' run from {min} to {max}. The first must be below the second."));
        }

        double guess = Math.Clamp(double.IsFinite(current) ? current : 0, min, max);
        double typical = guess != 0 ? Math.Abs(guess) : double.IsFinite(max - min) ? (max - min) / 10 : 1;
        return new(name, slot, min, max, guess, typical, Scale: min < 0 && max > 0 ? typical : typical / 1000);
    }

    /// <summary>One estimated number. Typical is its likely size, and positive.</summary>
    internal sealed record Element(string Name, int Slot, double Min, double Max, double Guess, double Typical, double Scale)
    {
        public double Coordinate(double value) => Math.Asinh(value / Scale);

        public double Value(double z) =>
            z <= Coordinate(Min) ? Min : z >= Coordinate(Max) ? Max : Math.Clamp(Scale * Math.Sinh(z), Min, Max);

        /// <summary>The derivative of the value in z.</summary>
        public double Stretch(double value) => double.Hypot(value, Scale);
    }
}
