using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;

namespace EpiDsl.Integration;

/// <summary>What a <see cref="ModelSystem"/> integrates over time beside the compartments, in this order.</summary>
[Flags]
internal enum Quadratures
{
    None = 0,

    /// <summary><see cref="Kernels.Running"/>: the objective's integrand, and each constraint's.</summary>
    Running = 1,

    /// <summary><see cref="Kernels.Outputs"/>: each let and each flow.</summary>
    Outputs = 2,
}

/// <summary>A model under given controls. Its vector is the compartments, and then the quadratures, which start at 0.</summary>
/// <param name="kernels">The model.</param>
/// <param name="timeline">Its breaks and pulses, with the breaks of the controls.</param>
/// <param name="controls">Null holds the controls at their baselines.</param>
/// <param name="quadratures">What else to integrate.</param>
internal sealed class ModelSystem(
    Kernels kernels, Timeline timeline, ControlFunction? controls = null, Quadratures quadratures = Quadratures.None)
    : OdeSystem(kernels.StateCount + CountOf(kernels, quadratures)), IGroupedSystem
{
    // No solver can be sure to see a brief, smooth bump in a rate. With this many steps at least, it sees those that a plot would.
    private const int FewestSteps = 200;

    private readonly int n = kernels.StateCount;
    private readonly double[] u = kernels.Baseline.ToArray();

    public Kernels Kernels => kernels;

    public Timeline Timeline => timeline;

    public ControlFunction? Controls => controls;

    /// <summary>Where the integrals of the outputs start in the vector. Those of the running parts start after the compartments.</summary>
    public int OutputsOffset { get; } = kernels.StateCount + CountOf(kernels, quadratures & Quadratures.Running);

    public override ReadOnlySpan<double> Breaks => timeline.Breaks;

    public override bool HasStateConditions => kernels.Info.Has(ModelTraits.StateConditions);

    public override double LongestStep =>
        controls is not null || kernels.Info.Has(ModelTraits.RatesUseTime | ModelTraits.CostsUseTime | ModelTraits.StateConditions)
            ? timeline.End / FewestSteps
            : double.PositiveInfinity;

    /// <summary>Two groups less one, so that flows to the next group lie within the band.</summary>
    public int Reach
    {
        get
        {
            Layout compartments = kernels.Info.Compartments;
            int groups = compartments.Where(compartment => compartment.Count > 1).Min(compartment => (int?)compartment.Count) ?? 0;
            return groups == 0 ? 0 : (2 * compartments.Sum(compartment => compartment.Count / groups)) - 1;
        }
    }

    /// <summary>By how far through its compartment each number stands, which also brings S[age] next to V[age, dose].</summary>
    public int[] BandOrder()
    {
        double[] places = [.. kernels.Info.Compartments.SelectMany(c => Enumerable.Range(0, c.Count).Select(i => (double)i / c.Count))];
        return [.. Enumerable.Range(0, Size).OrderBy(i => i < n ? places[i] : 1)];
    }

    /// <summary>Nothing depends on the quadratures, so Newton's iteration settles them one round after the compartments.</summary>
    public void Tangent(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> change, Span<double> result)
    {
        kernels.RhsTangent(t, x[..n], ControlsAt(t), kernels.AlongState(change[..n]), result[..n]);
        result[n..].Clear();
    }

    /// <summary>A new vector for time 0, before any pulse.</summary>
    public double[] InitialState()
    {
        double[] x = new double[Size];
        kernels.Initial.CopyTo(x);
        return x;
    }

    /// <summary>The controls at a time; valid until the next call of any member.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> ControlsAt(double t)
    {
        controls?.Invoke(t, u);
        return u;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Rhs(double t, ReadOnlySpan<double> x, Span<double> dx)
    {
        kernels.Rhs(t, x[..n], ControlsAt(t), dx[..n]);
        if (quadratures != Quadratures.None)
        {
            Integrands(t, x[..n], dx);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Jacobian(double t, ReadOnlySpan<double> x, Span<double> jacobian)
    {
        kernels.Jacobian(t, x[..n], ControlsAt(t), jacobian[..(n * n)]);
        if (Size > n)
        {
            AddQuadratureRows(t, x[..n], jacobian);
        }
    }

    public override bool Jump(double t, Span<double> x) => timeline.HasPulses && timeline.ApplyPulses(kernels, t, x[..n]);

    public override string NameOf(int component) =>
        component < n ? kernels.Info.Compartments.NameAt(component)
        : component >= OutputsOffset ? kernels.Info.Outputs.NameAt(component - OutputsOffset)
        : component > n ? kernels.Info.Constraints.NameAt(component - n - 1)
        : "the objective";

    /// <summary>Names the flow at fault, and the let that it has the fault from.</summary>
    public override SolverException NotFinite(double t, ReadOnlySpan<double> x, int component)
    {
        Layout outputs = kernels.Info.Outputs;
        double[] y = new double[outputs.Size];
        kernels.Outputs(t, x[..n], ControlsAt(t), y);
        ILookup<bool, int> faults = Enumerable.Range(0, y.Length).Where(i => !double.IsFinite(y[i]))
            .ToLookup(i => outputs.QuantityAt(i).IsFlow);
        if (!faults[true].Any())
        {
            return base.NotFinite(t, x, component);
        }

        int flow = faults[true].First();
        string let = faults[false].Select(i => $", and '{outputs.NameAt(i)}' is not finite either").FirstOrDefault("");
        string state = Views.Describe(kernels.Info.Compartments, x[..n].ToArray());
        return new(
            Invariant($"The rate of the flow '{outputs.NameAt(flow)}' is {y[flow]} at t = {t:G6}{let} ({state}). ") + Failures.GuardRemedy,
            t,
            outputs.NameAt(flow));
    }

    private static int CountOf(Kernels kernels, Quadratures quadratures) =>
        ((quadratures & Quadratures.Running) != 0 ? kernels.FunctionalCount : 0)
        + ((quadratures & Quadratures.Outputs) != 0 ? kernels.Info.Outputs.Size : 0);

    private void Integrands(double t, ReadOnlySpan<double> x, Span<double> dx)
    {
        if (OutputsOffset > n)
        {
            kernels.Running(t, x, u, dx[n..OutputsOffset]);
        }

        if (Size > OutputsOffset)
        {
            kernels.Outputs(t, x, u, dx[OutputsOffset..Size]);
        }
    }

    /// <summary>Spreads the n-by-n Jacobian at the start of the span over the whole matrix, and fills the rows below it.</summary>
    private void AddQuadratureRows(double t, ReadOnlySpan<double> x, Span<double> jacobian)
    {
        jacobian[(n * n)..].Clear();
        for (int i = n - 1; i >= 0; i--)
        {
            jacobian.Slice(i * n, n).CopyTo(jacobian[(i * Size)..]);
            jacobian.Slice((i * Size) + n, Size - n).Clear();
        }

        using var units = new Scratch(OutputsOffset);
        using var result = new Scratch(Math.Max(u.Length, Size - OutputsOffset));
        Span<double> unit = units.Span;
        unit.Clear();
        for (int row = n; row < OutputsOffset; row++)
        {
            unit[row] = 1;
            kernels.Gradient(t, x, u, unit[..n], unit[n..], jacobian.Slice(row * Size, n), result.Span[..u.Length]);
            unit[row] = 0;
        }

        for (int j = 0; j < n && Size > OutputsOffset; j++)
        {
            unit[j] = 1;
            kernels.OutputsTangent(t, x, u, kernels.AlongState(unit[..n]), result.Span[..(Size - OutputsOffset)]);
            unit[j] = 0;
            for (int row = OutputsOffset; row < Size; row++)
            {
                jacobian[(row * Size) + j] = result.Span[row - OutputsOffset];
            }
        }
    }
}
