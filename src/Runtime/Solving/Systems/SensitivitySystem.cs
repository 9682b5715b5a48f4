using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>
/// A model at its baselines, and after it its derivative s along one change of the settings: s' = ∂f/∂x·s + ∂f/∂p·dp. One solve for each
/// change keeps the stiff method's matrix at twice the model's size, however many there are.
/// </summary>
/// <param name="plain">The system to differentiate.</param>
/// <param name="change">The change of every setting.</param>
internal sealed class SensitivitySystem(ModelSystem plain, double[] change) : OdeSystem(2 * plain.Size, plain.End)
{
    private readonly Kernels kernels = plain.Kernels;
    private readonly int n = plain.Kernels.StateCount, width = plain.Size;
    private readonly double[] parameters = change[..plain.Kernels.Info.Parameters.Size];
    private readonly double[] controls = change.AsSpan(plain.Kernels.Info.Slots.Baseline, plain.Kernels.ControlCount).ToArray();

    public override ReadOnlySpan<double> Breaks => plain.Breaks;

    public override double LongestStep => plain.LongestStep;

    public override Band? Band => plain.Band is { } band ? band.Followed(band.Order.Select(i => width + i)) : null;

    public override double[] InitialState() =>
        [.. plain.InitialState(), .. change.AsSpan(kernels.Info.Slots.Initial, n), .. new double[width - n]];

    /// <summary>The derivative of a compartment or an output, from the whole vector.</summary>
    public double Read(Observable observable, double t, ReadOnlySpan<double> x)
    {
        double value = 0;
        plain.Readout.ReadTangents([observable], t, x[..n], Along(x), new(ref value));
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Rhs(double t, ReadOnlySpan<double> x, Span<double> dx)
    {
        plain.Rhs(t, x[..width], dx[..width]);
        kernels.RhsTangent(t, x[..n], kernels.Baseline, Along(x), dx.Slice(width, n));
        plain.Readout.ReadTangents(plain.Integrands, t, x[..n], Along(x), dx[(width + n)..]);
    }

    /// <summary>Without second derivatives: the model does not depend on s, so Newton's iteration settles s a round later.</summary>
    public override void Tangent(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> change, Span<double> result)
    {
        plain.Tangent(t, x[..width], change[..width], result[..width]);
        plain.Tangent(t, x[..width], change[width..], result[width..]);
    }

    public override bool Jump(double t, Span<double> x)
    {
        Event? due = plain.Timeline.EventAt(t);
        due?.Tangent(t, x[..n], Along(x), x.Slice(width, n));
        return due is not null;
    }

    public override string NameOf(int component) => plain.NameOf(component % width);

    public override SolverException NotFinite(double t, ReadOnlySpan<double> x, int component) =>
        component < width ? plain.NotFinite(t, x, component) : base.NotFinite(t, x, component);

    private Direction Along(ReadOnlySpan<double> x) => new(0, x.Slice(width, n), controls, parameters);
}
