using EpiDsl.Common;
using EpiDsl.CompilerServices;
using EpiDsl.Ensembles;
using EpiDsl.Solving;

namespace EpiDsl.Inference;

/// <summary>
/// The estimated settings, one for each group. The search moves in z = asinh(value/scale). That is a logarithm for all but small values,
/// which straightens the valleys that ratios of rates make; and yet it reaches a bound of 0, or crosses it.
/// </summary>
internal sealed class Unknowns
{
    // Beyond this z, a value is 1e17 times its guess and is plainly running away.
    private const double Farthest = 45;

    private const int MostKnots = 200;

    private readonly Settings settings;
    private readonly FitOptions? options;
    private readonly Element[] elements;
    private double[]? firstInitial;

    /// <param name="settings">The model, at the guesses.</param>
    /// <param name="unknowns">What to estimate.</param>
    /// <param name="options">Their priors, and the spacing of knots.</param>
    public Unknowns(Settings settings, IEnumerable<Unknown> unknowns, FitOptions? options = null)
    {
        (this.settings, this.options) = (settings, options);
        elements = [.. unknowns.SelectMany(Expand)];
        if (elements.CountBy(element => element.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new ModelException($"'{twice}' is to be estimated twice. Name it once.");
        }

        string[] named = [.. elements.SelectMany(element => NamesOf(element.Name))];
        if (options?.Priors.Keys.FirstOrDefault(name => !named.Contains(name)) is { } idle)
        {
            throw new ModelException($"'{idle}' has a prior, but is not estimated.{Spelling.Suggest(idle, named)}");
        }

        if (options?.KnotSpacing is not null && !Array.Exists(elements, element => element.IsKnot))
        {
            throw new ModelException("Knots are those of an input's curve, and no input is estimated. Declare an Input, and estimate it.");
        }

        Assignment = new(settings, Names);
        Priors = new(elements, options?.KnotDeviation ?? 1);
        Guess = Array.ConvertAll(elements, element => element.Coordinate(element.Guess));
        Lower = Array.ConvertAll(elements, element => double.IsFinite(element.Min) ? element.Coordinate(element.Min) : -Farthest);
        Upper = Array.ConvertAll(elements, element => double.IsFinite(element.Max) ? element.Coordinate(element.Max) : Farthest);
    }

    public int Count => elements.Length;

    public string[] Names => Array.ConvertAll(elements, element => element.Name);

    public Assignment Assignment { get; }

    public Priors Priors { get; }

    public double[] Guess { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public Element this[int index] => elements[index];

    public double[] Values(double[] z) => [.. elements.Select((element, j) => element.Value(z[j]))];

    /// <summary>The model at some values of the unknowns.</summary>
    /// <exception cref="ModelException">A value that follows from them is not allowed.</exception>
    public Kernels Compile(double[] values)
    {
        Kernels kernels = Assignment.Compile(values);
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
        if (info.Inputs.Find(unknown.Name) is { } input && options?.KnotSpacing is double spacing)
        {
            return Knots(unknown, input, spacing, options.Data.Max(series => series.Times.DefaultIfEmpty().Max()));
        }

        if ((info.Inputs.Find(unknown.Name) ?? info.Outputs.Find(unknown.Name)) is not null)
        {
            throw new ModelException($"'{unknown.Name}' is an input, a let or a flow. Estimate a parameter that it is computed from"
                + (info.Inputs.Find(unknown.Name) is null ? "." : ", or estimate it as a curve (KnotSpacing)."));
        }

        if (unknown.Name.EndsWith("(0)", StringComparison.Ordinal) && info.Compartments.Find(unknown.Name[..^3]) is not null)
        {
            throw new ModelException($"An initial value goes by its compartment's name. Estimate '{unknown.Name[..^3]}'.");
        }

        (int first, int count) = settings.Find(unknown.Name);
        return Enumerable.Range(first, count).Select(slot => Bound(unknown, slot, NameOf(info, slot), settings[slot]));
    }

    /// <summary>The last knot stands at the end of the data, after which the curve is constant.</summary>
    private IEnumerable<Element> Knots(Unknown unknown, (int Offset, int Count) input, double spacing, double end)
    {
        if (!(end / spacing < MostKnots))
        {
            throw new ModelException(Invariant($"Knots {spacing} apart up to t = {end} are more than {MostKnots}. Space them wider."));
        }

        int count = Math.Max(1, (int)Math.Round(end / spacing));
        double[] times = [.. Enumerable.Range(0, count).Select(k => Timeline.Tidy(k * spacing)).Append(end).Distinct()];
        double[] guesses = Array.ConvertAll(times, t => InputProbe.ValueOf(settings, input, t));
        return times.Select((t, k) =>
        {
            // One scale for all, so that their coordinates can be compared.
            Element knot = Bound(unknown, -1, Curve.NameOf(unknown.Name, t), guesses.Min() < 0 ? guesses.Min() : guesses.Max());
            return knot with
            {
                Guess = Math.Clamp(guesses[k], knot.Min, knot.Max),
                Prior = k == 0 ? knot.Prior : null,
                FollowsKnot = k > 0,
                Reach = (times[Math.Max(k - 2, 0)], times[Math.Min(k + 2, times.Length - 1)]),
            };
        });
    }

    /// <summary>The names under which a prior may be given, the most exact first.</summary>
    private static string[] NamesOf(string name) => [Curve.Knot(name)?.Input ?? name, name.Split('[', '@')[0]];

    private static string NameOf(ModelInfo info, int slot) =>
        slot < info.Slots.Initial ? info.Parameters.NameAt(slot)
        : slot < info.Slots.Baseline ? info.Compartments.NameAt(slot - info.Slots.Initial)
        : info.Controls.NameAt(slot - info.Slots.Baseline);

    private Element Bound(Unknown unknown, int slot, string name, double current)
    {
        Distribution? prior =
            NamesOf(name).Select(key => options?.Priors.GetValueOrDefault(key)).FirstOrDefault(given => given is not null);
        SettingSlots slots = settings.Definition.Info.Slots;
        int control = slot - slots.Baseline;

        // A parameter's prior says where it may lie. Without one, what is not negative stays so.
        bool isSigned = current < 0 || unknown.Max <= 0 || (prior is not null && slot < slots.Initial);
        (double least, double greatest) = control >= 0
            ? (settings.Kernels.Lower[control], settings.Kernels.Upper[control])
            : (isSigned ? double.NegativeInfinity : 0, double.PositiveInfinity);
        (double min, double max) = (unknown.Min ?? least, unknown.Max ?? greatest);
        (min, max) = prior?.Support is (double low, double high) ? (Math.Max(min, low), Math.Min(max, high)) : (min, max);
        if (!(min < max))
        {
            throw new ModelException(Invariant($"The bounds of '{name}' run from {min} to {max}. The first must be below the second."));
        }

        double guess = Math.Clamp(double.IsFinite(current) ? current : 0, min, max);
        guess = prior is not null && (guess == min || guess == max) ? Math.Clamp(prior.Quantile(0.5), min, max) : guess;
        double typical = guess != 0 ? Math.Abs(guess) : double.IsFinite(max - min) ? (max - min) / 10 : 1;
        return new(name, slot, min, max, guess, typical, Scale: min < 0 && max > 0 ? typical : typical / 1000) { Prior = prior };
    }

    /// <summary>One estimated number. Typical is its likely size, and positive.</summary>
    internal sealed record Element(string Name, int Slot, double Min, double Max, double Guess, double Typical, double Scale)
    {
        public Distribution? Prior { get; init; }

        /// <summary>A knot of an input's curve has no slot.</summary>
        public bool IsKnot => Slot < 0;

        /// <summary>Whether the unknown before it is the knot before it.</summary>
        public bool FollowsKnot { get; init; }

        /// <summary>The times between which a knot moves its curve.</summary>
        public (double From, double To) Reach { get; init; }

        public double Coordinate(double value) => Math.Asinh(value / Scale);

        public double Value(double z) =>
            z <= Coordinate(Min) ? Min : z >= Coordinate(Max) ? Max : Math.Clamp(Scale * Math.Sinh(z), Min, Max);

        /// <summary>The derivative of the value in z.</summary>
        public double Stretch(double value) => double.Hypot(value, Scale);
    }
}
