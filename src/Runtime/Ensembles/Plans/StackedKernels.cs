using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Ensembles;

/// <summary>The kernels of a <see cref="StackedModel"/>. Its state is that of one layer after another.</summary>
internal sealed class StackedKernels(ModelInfo info, double[] settings, Layer[] layers, Enforced[] constraints)
    : Kernels(info, settings, [.. layers.SelectMany(layer => layer.Kernels.Inputs)])
{
    private readonly int n = layers[0].Kernels.StateCount, functionals = layers[0].Kernels.FunctionalCount;
    private readonly int pulses = layers[0].Kernels.Info.Pulses.Count, switches = layers[0].Kernels.Info.SwitchCount;
    private readonly double[] objectiveAlone = [1, .. new double[constraints.Length]];

    public override void Rhs(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> dx)
    {
        for (int k = 0; k < layers.Length; k++)
        {
            layers[k].Kernels.Rhs(t, x[Of(k)], u, dx[Of(k)]);
        }
    }

    public override void RhsTangent(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, in Direction d, Span<double> result)
    {
        for (int k = 0; k < layers.Length; k++)
        {
            layers[k].Kernels.RhsTangent(t, x[Of(k)], u, Within(k, d), result[Of(k)]);
        }
    }

    public override void Jacobian(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> jacobian)
    {
        using var block = new Scratch(n * n);
        jacobian.Clear();
        for (int k = 0; k < layers.Length; k++)
        {
            layers[k].Kernels.Jacobian(t, x[Of(k)], u, block.Span);
            for (int i = 0; i < n; i++)
            {
                block.Span.Slice(i * n, n).CopyTo(jacobian[((((k * n) + i) * StateCount) + (k * n))..]);
            }
        }
    }

    public override void Running(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> q)
    {
        using var own = new Scratch(functionals);
        q[0] = 0;
        for (int k = 0; k < layers.Length; k++)
        {
            layers[k].Kernels.Running(t, x[Of(k)], u, own.Span);
            Gather(k, own.Span, q);
        }
    }

    public override void Final(double t, ReadOnlySpan<double> x, Span<double> q)
    {
        using var own = new Scratch(functionals);
        q[0] = 0;
        for (int k = 0; k < layers.Length; k++)
        {
            layers[k].Kernels.Final(t, x[Of(k)], own.Span);
            Gather(k, own.Span, q);
        }
    }

    public override double Hamiltonian(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, ReadOnlySpan<double> λ)
    {
        using var buffer = new Scratch(StateCount + FunctionalCount);
        Rhs(t, x, u, buffer.Span[..StateCount]);
        Running(t, x, u, buffer.Span[StateCount..]);
        return buffer.Span[StateCount] + Vectors.Dot(λ, buffer.Span[..StateCount]);
    }

    public override void Costate(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, ReadOnlySpan<double> λ, Span<double> dλ)
    {
        using var unused = new Scratch(ControlCount);
        Gradient(t, x, u, λ, objectiveAlone, dλ, unused.Span);
        Vectors.AddScaled(dλ, Zeros(StateCount), -1, dλ);
    }

    public override double Gradient(
        double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, ReadOnlySpan<double> λ, ReadOnlySpan<double> w,
        Span<double> gx, Span<double> gu)
    {
        using var buffer = new Scratch(functionals + ControlCount);
        Span<double> weights = buffer.Span[..functionals], own = buffer.Span[functionals..];
        double inTime = 0;
        gu.Clear();
        for (int k = 0; k < layers.Length; k++)
        {
            inTime += layers[k].Kernels.Gradient(t, x[Of(k)], u, λ[Of(k)], Scatter(k, w, weights), gx[Of(k)], own);
            Vectors.AddScaled(gu, gu, 1, own);
        }

        return inTime;
    }

    public override double FinalGradient(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> w, Span<double> gx)
    {
        using var weights = new Scratch(functionals);
        double inTime = 0;
        for (int k = 0; k < layers.Length; k++)
        {
            inTime += layers[k].Kernels.FinalGradient(t, x[Of(k)], Scatter(k, w, weights.Span), gx[Of(k)]);
        }

        return inTime;
    }

    /// <summary>A layer gives those of L + λ·f, and at λ = 0 those of L, of which only its share is wanted.</summary>
    public override void ControlCoefficients(
        double t, ReadOnlySpan<double> x, ReadOnlySpan<double> λ, Span<double> slope, Span<double> curvature)
    {
        using var buffer = new Scratch(2 * ControlCount);
        Span<double> first = buffer.Span[..ControlCount], second = buffer.Span[ControlCount..];
        slope.Clear();
        curvature.Clear();
        for (int term = 0; term < 2 * layers.Length; term++)
        {
            (int k, bool isCost) = (term / 2, term % 2 == 1);
            layers[k].Kernels.ControlCoefficients(t, x[Of(k)], isCost ? Zeros(n) : λ[Of(k)], first, second);
            Vectors.AddScaled(slope, slope, isCost ? layers[k].Weight - 1 : 1, first);
            Vectors.AddScaled(curvature, curvature, isCost ? layers[k].Weight - 1 : 1, second);
        }
    }

    public override void OptimalControl(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> λ, Span<double> u)
    {
        using var curvature = new Scratch(ControlCount);
        ControlCoefficients(t, x, λ, u, curvature.Span);
        for (int i = 0; i < u.Length; i++)
        {
            u[i] = ControlLaw.Quadratic(u[i], curvature.Span[i], Lower[i], Upper[i]);
        }

        if (Info.Controls.Any(control => control.Law == ControlLawKind.Numeric))
        {
            MinimiseHamiltonian(t, x, λ, u);
        }
    }

    public override void Switches(double t, Span<double> g)
    {
        for (int k = 0; k < layers.Length; k++)
        {
            layers[k].Kernels.Switches(t, g.Slice(k * switches, switches));
        }
    }

    public override void Jump(int pulse, double t, ReadOnlySpan<double> x, Span<double> change)
    {
        int k = pulse / pulses;
        change.Clear();
        layers[k].Kernels.Jump(pulse % pulses, t, x[Of(k)], change[Of(k)]);
    }

    public override void JumpTangent(int pulse, double t, ReadOnlySpan<double> x, in Direction d, Span<double> result)
    {
        int k = pulse / pulses;
        result.Clear();
        layers[k].Kernels.JumpTangent(pulse % pulses, t, x[Of(k)], Within(k, d), result[Of(k)]);
    }

    public override void JumpGradient(int pulse, double t, ReadOnlySpan<double> x, ReadOnlySpan<double> λ, Span<double> gx)
    {
        int k = pulse / pulses;
        gx.Clear();
        layers[k].Kernels.JumpGradient(pulse % pulses, t, x[Of(k)], λ[Of(k)], gx[Of(k)]);
    }

    private Range Of(int layer) => (layer * n)..((layer + 1) * n);

    private Direction Within(int k, in Direction d) =>
        new(d.Time, d.State[Of(k)], d.Controls, layers[k].Kernels.Zeros(layers[k].Kernels.Parameters.Length));

    /// <summary>Puts a layer's functionals among those of the stack.</summary>
    private void Gather(int k, ReadOnlySpan<double> own, Span<double> q)
    {
        q[0] += layers[k].Weight * own[0];
        for (int row = 0; row < constraints.Length; row++)
        {
            q[1 + row] = constraints[row].Layer == k ? own[1 + constraints[row].Constraint] : q[1 + row];
        }
    }

    /// <summary>The weights of a layer's functionals, from those of the stack's.</summary>
    private Span<double> Scatter(int k, ReadOnlySpan<double> w, Span<double> own)
    {
        own.Clear();
        own[0] = layers[k].Weight * w[0];
        for (int row = 0; row < constraints.Length; row++)
        {
            own[1 + constraints[row].Constraint] += constraints[row].Layer == k ? w[1 + row] : 0;
        }

        return own;
    }
}
