using EpiDsl.CompilerServices;

namespace EpiDsl.Analysis;

/// <summary>
/// Normalised sensitivity indices, (p/y) ∂y/∂p. The result is worked out afresh at nearby values of p, so all that moves with p counts:
/// other parameters, initial values, baselines and the disease-free state. Differences of fourth order carry their own error estimate.
/// </summary>
internal sealed class Elasticities
{
    private static readonly double[] RelativeSteps = [1e-3, 3e-5, 1e-6];

    private readonly Settings settings;
    private readonly List<(string Name, int Slot, int Count)> factors = [];

    /// <exception cref="ModelException">A name is no parameter.</exception>
    public Elasticities(Settings settings, IReadOnlyList<string>? names, VectorField field)
    {
        this.settings = settings;
        Layout parameters = settings.Kernels.Info.Parameters;
        foreach (string name in names?.Select(name => name.Trim()) ?? [])
        {
            bool isEach = name.EndsWith("[*]", StringComparison.Ordinal);
            (int slot, int count) = parameters.Find(isEach ? name[..^3] : name) ?? throw Layout.Unknown(name, "parameter", parameters);
            Add(name, slot, count, isEach);
        }

        double affordable = 3e8 / Effort.OfLinearSolve(field);
        Lumped = names is null ? [.. parameters.OrderBy(p => p.Count).Where(p => (affordable -= p.Count) < 0 && p.Count > 1)] : [];
        foreach (Quantity parameter in names is null ? parameters : Enumerable.Empty<Quantity>())
        {
            Add(parameter.Name, parameter.Offset, parameter.Count, isEach: !Lumped.Contains(parameter));
        }

        void Add(string name, int slot, int count, bool isEach) => factors.AddRange(
            isEach || count == 1
                ? Enumerable.Range(slot, count).Select(entry => (parameters.NameAt(entry), entry, 1))
                : [(name, slot, count)]);
    }

    /// <summary>The parameters with too many entries for an index of each.</summary>
    public IReadOnlyList<Quantity> Lumped { get; }

    /// <summary>For each of some results, its index by parameter; NaN where it has no derivative.</summary>
    /// <param name="values">The results at the model's own values, none of them 0.</param>
    /// <param name="evaluate">The results at other values; null, or a <see cref="ModelException"/>, where there are none.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Dictionary<string, double>[] Of(double[] values, Func<Kernels, double[]?> evaluate, CancellationToken cancellationToken)
    {
        Dictionary<string, double>[] indices = Array.ConvertAll(values, _ => new Dictionary<string, double>());
        foreach ((string name, int slot, int count) in factors)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double[] slopes = Slopes(values.Length, step => RelativeChange(slot, count, step, values, evaluate));
            for (int i = 0; i < values.Length; i++)
            {
                // What is left of an index that is exactly 0 is rounding.
                indices[i][name] = Math.Abs(slopes[i]) < 1e-11 ? 0 : slopes[i];
            }
        }

        return indices;
    }

    private static double[] Slopes(int count, Func<double, double[]?> change)
    {
        double[] slopes = new double[count], errors = new double[count];
        Array.Fill(errors, double.PositiveInfinity);
        foreach (double h in RelativeSteps)
        {
            if (change(h) is not { } up || change(-h) is not { } down
                || change(2 * h) is not { } farUp || change(-2 * h) is not { } farDown)
            {
                continue;
            }

            for (int i = 0; i < count; i++)
            {
                double near = (up[i] - down[i]) / (2 * h), far = (farUp[i] - farDown[i]) / (4 * h), scale = Math.Max(1, Math.Abs(near));

                // The jump in slope at a corner, to which central differences are blind.
                double corner = ((4 * (up[i] + down[i])) - (farUp[i] + farDown[i])) / (2 * h);
                double error = Math.Max(Math.Pow((near - far) / scale, 2), Math.Abs(corner) / scale);
                (slopes[i], errors[i]) = error < errors[i] ? (near + ((near - far) / 3), error) : (slopes[i], errors[i]);
            }

            if (errors.Max() < 1e-7)
            {
                break;
            }
        }

        return double.IsPositiveInfinity(errors[0])
            ? OneSided(change, 1e-6) ?? OneSided(change, -1e-6) ?? Array.ConvertAll(slopes, _ => double.NaN)
            : [.. slopes.Select((slope, i) => errors[i] < 1e-4 ? slope : double.NaN)];
    }

    /// <summary>For a parameter at the end of its range, such as a coverage of 1.</summary>
    private static double[]? OneSided(Func<double, double[]?> change, double h) => change(h) is { } near && change(2 * h) is { } far
        ? [.. near.Zip(far, (a, b) => Math.Abs((2 * a) - b) <= 1e-3 * (Math.Abs(a) + Math.Abs(h)) ? ((4 * a) - b) / (2 * h) : double.NaN)]
        : null;

    private double[]? RelativeChange(int slot, int count, double step, double[] values, Func<Kernels, double[]?> evaluate)
    {
        double[] given = settings.Given.ToArray();
        for (int i = slot; i < slot + count; i++)
        {
            given[i] = settings[i] * (1 + step);
        }

        return Answer.OrNull(() => evaluate(settings.Compile(given)))?.Select((value, i) => (value - values[i]) / values[i]).ToArray();
    }
}
