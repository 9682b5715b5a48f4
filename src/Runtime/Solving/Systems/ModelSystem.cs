using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>A model under given controls. Its vector is the compartments, and then some integrals, which start at 0.</summary>
/// <param name="kernels">The model.</param>
/// <param name="timeline">Its breaks and pulses, with the breaks of the controls.</param>
/// <param name="controls">Null holds the controls at their baselines.</param>
/// <param name="integrands">What else to integrate.</param>
internal sealed class ModelSystem(Kernels kernels, Timeline timeline, ControlFunction? controls = null, params Observable[] integrands)
    : OdeSystem(kernels.StateCount + integrands.Length, timeline.End)
{
    // No solver can be sure to see a brief, smooth bump in a rate. With this many steps at least, it sees those that a plot would.
    private const int FewestSteps = 200;

    private readonly int n = kernels.StateCount;
    private readonly double[] u = kernels.Baseline.ToArray();

    public Kernels Kernels => kernels;

    public Timeline Timeline => timeline;

    public ControlFunction? Controls => controls;

    public Observable[] Integrands => integrands;

    public Readout Readout => field ??= new(kernels);

    public override EventWatch? Events { get; } = EventWatch.For(kernels, timeline.End);

    public override ReadOnlySpan<double> Breaks => timeline.Breaks;

    public override bool HasStateConditions => kernels.Info.Has(ModelTraits.StateConditions);

    public override double LongestStep =>
        controls is not null || kernels.Info.Has(ModelTraits.RatesUseTime | ModelTraits.CostsUseTime | ModelTraits.StateConditions)
            ? timeline.End / FewestSteps
            : double.PositiveInfinity;

    public override Band? Band => kernels.Info.Band?.Followed(Enumerable.Range(n, integrands.Length));

    /// <summary>Nothing depends on the integrals, so Newton's iteration settles them one round after the compartments.</summary>
    public override void Tangent(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> change, Span<double> result)
    {
        kernels.RhsTangent(t, x[..n], ControlsAt(t), kernels.AlongState(change[..n]), result[..n]);
        result[n..].Clear();
    }

    public override double[] InitialState()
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
        if (integrands.Length > 0)
        {
            Readout.Read(integrands, t, x[..n], u, dx[n..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Jacobian(double t, ReadOnlySpan<double> x, Span<double> jacobian)
    {
        kernels.Jacobian(t, x[..n], ControlsAt(t), jacobian[..(n * n)]);
        if (Size > n)
        {
            jacobian[(n * n)..].Clear();
            for (int i = n - 1; i >= 0; i--)
            {
                jacobian.Slice(i * n, n).CopyTo(jacobian[(i * Size)..]);
                jacobian.Slice((i * Size) + n, Size - n).Clear();
            }
        }
    }

    public override bool Jump(double t, Span<double> x)
    {
        Event? due = timeline.EventAt(t);
        due?.Jump(t, x[..n]);
        return due is not null;
    }

    public override string NameOf(int component) =>
        component < n ? kernels.Info.Compartments.NameAt(component) : integrands[component - n].Name;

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
}
