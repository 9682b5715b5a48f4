using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Fitting;

/// <summary>
/// An observed system, and after it its derivative s along one change of the settings: s' = ∂f/∂x·s + ∂f/∂p·dp. One solve for each
/// unknown keeps the stiff method's matrix at twice the model's size, however many unknowns there are.
/// </summary>
/// <param name="plain">The system to differentiate.</param>
/// <param name="change">The change of every setting, laid out as <see cref="SettingSlots"/>.</param>
/// <param name="peaks">The largest size that each component of the plain system reaches.</param>
internal sealed class SensitivitySystem(ObservedSystem plain, double[] change, double[] peaks)
    : ObservedSystem(plain.Model, plain.Series, copies: 2)
{
    private readonly int n = plain.Model.Size;
    private readonly double[] parameters = change[..plain.Kernels.Info.Parameters.Size];
    private readonly double[] controls = change.AsSpan(plain.Kernels.Info.Slots.Baseline, plain.Kernels.ControlCount).ToArray();
    private readonly double[] moved = new double[plain.Width];
    private readonly double[] here = new double[plain.Width];
    private readonly double[] there = new double[plain.Width];

    public override double[] InitialState()
    {
        double[] x = base.InitialState();
        change.AsSpan(Kernels.Info.Slots.Initial, n).CopyTo(x.AsSpan(Width));
        return x;
    }

    public override double Let(Observable let, double t, ReadOnlySpan<double> x) => let.SumOf(OutputsTangent(t, x, Along(x)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Rhs(double t, ReadOnlySpan<double> x, Span<double> dx)
    {
        base.Rhs(t, x, dx);
        Tangent(t, x, Along(x), dx[Width..]);
    }

    /// <summary>Both diagonal blocks are the plain Jacobian. The block of second derivatives below them is taken by differences.</summary>
    public override void Jacobian(double t, ReadOnlySpan<double> x, Span<double> jacobian)
    {
        base.Jacobian(t, x, jacobian);
        Tangent(t, x, Along(x), here);
        x[..n].CopyTo(moved);
        for (int j = 0; j < n; j++)
        {
            double δ = (1e-7 * Math.Max(Math.Abs(x[j]), 1e-2 * peaks[j])) + 1e-100;
            moved[j] = x[j] + δ;
            Tangent(t, moved, Along(x), there);
            moved[j] = x[j];
            for (int i = 0; i < Width; i++)
            {
                jacobian[((Width + i) * Size) + j] = peaks[j] > 0 ? (there[i] - here[i]) / δ : 0;
            }
        }
    }

    public override bool Jump(double t, Span<double> x)
    {
        ReadOnlySpan<int> due = Model.Timeline.PulsesAt(t);
        Span<double> state = x[..n], sensitivity = x.Slice(Width, n);
        foreach (int pulse in due)
        {
            Kernels.Jump(pulse, t, state, here.AsSpan(0, n));
            Kernels.JumpTangent(pulse, t, state, Along(x), there.AsSpan(0, n));
            Vectors.AddScaled(state, state, 1, here);
            Vectors.AddScaled(sensitivity, sensitivity, 1, there);
        }

        return !due.IsEmpty;
    }

    private Direction Along(ReadOnlySpan<double> x) => new(0, x.Slice(Width, n), controls, parameters);
}
