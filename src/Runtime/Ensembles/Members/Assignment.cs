using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;

namespace EpiDsl.Ensembles;

/// <summary>Puts the values of one draw, or of one guess of a fit, into a model's settings and inputs. Immutable.</summary>
internal sealed class Assignment
{
    private readonly Settings settings;
    private readonly TimeSeries?[] inputs;
    private readonly (int Input, int Groups, double[] Times, int[] Positions)[] curves;

    /// <exception cref="ModelException">The model lacks a name, or two names cover one value.</exception>
    public Assignment(Settings settings, IReadOnlyList<string> names)
    {
        (this.settings, Layout declared) = (settings, settings.Definition.Info.Inputs);
        inputs = [.. Enumerable.Range(0, declared.Size).Select(settings.GetSeries)];
        Slots = [.. names.Select(name =>
            Curve.Knot(name) is not null ? (0, 0)
            : declared.Find(name) is null ? settings.Find(name)
            : throw new ModelException($"'{name}' is an input, which cannot be varied. Multiply it by a parameter, and vary that."))];
        HashSet<int> taken = [];
        for (int j = 0; j < Slots.Length; j++)
        {
            if (!Enumerable.Range(Slots[j].Slot, Slots[j].Count).All(taken.Add))
            {
                throw new ModelException($"'{names[j]}' is varied twice. Keep one.");
            }
        }

        curves =
        [
            .. from j in Enumerable.Range(0, names.Count)
               let knot = Curve.Knot(names[j])
               where knot is not null
               orderby knot.Value.Time
               group (knot.Value.Time, Position: j) by knot.Value.Input into knots
               let input = declared.Find(knots.Key) ?? throw Layout.Unknown(knots.Key, "input", declared)
               select (input.Offset, input.Count, knots.Select(k => k.Time).ToArray(), knots.Select(k => k.Position).ToArray()),
        ];
    }

    /// <summary>The settings that each name replaces; none for a knot.</summary>
    public (int Slot, int Count)[] Slots { get; }

    public bool HasCurves => curves.Length > 0;

    /// <summary>Writes the given settings with these values among them. What is declared is still to be resolved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ReadOnlySpan<double> values, Span<double> given)
    {
        settings.Given.CopyTo(given);
        for (int j = 0; j < Slots.Length; j++)
        {
            for (int group = 0; group < Slots[j].Count; group++)
            {
                given[Slots[j].Slot + group] = values[j];
            }
        }
    }

    /// <summary>The model's inputs, with the curves through these values. Nobody may change the array.</summary>
    public TimeSeries?[] Inputs(double[] values) => HasCurves ? WithCurves(values) : inputs;

    public double[] Resolve(double[] values)
    {
        double[] resolved = new double[settings.Given.Length];
        Fill(values, resolved);
        settings.Definition.Resolve(resolved);
        return resolved;
    }

    /// <exception cref="ModelException">A value that follows from them is not allowed.</exception>
    public Kernels Compile(double[] values)
    {
        double[] resolved = Resolve(values);
        SettingChecks.Require(settings.Definition.Info, resolved);
        return settings.Definition.CreateKernels(resolved, Inputs(values));
    }

    /// <summary>Sets them on a model of the same class.</summary>
    public void Apply(double[] values, Settings target)
    {
        foreach (((int slot, int count), double value) in Slots.Zip(values))
        {
            for (int group = 0; group < count; group++)
            {
                target[slot + group] = value;
            }
        }

        TimeSeries?[] series = Inputs(values);
        foreach (int input in curves.SelectMany(curve => Enumerable.Range(curve.Input, curve.Groups)))
        {
            target.SetSeries(input, series[input]);
        }
    }

    private TimeSeries?[] WithCurves(double[] values)
    {
        TimeSeries?[] series = [.. inputs];
        foreach ((int input, int groups, double[] times, int[] positions) in curves)
        {
            Array.Fill(series, Curve.Through(times, Array.ConvertAll(positions, j => values[j])), input, groups);
        }

        return series;
    }
}
