using System.ComponentModel;
using EpiDsl.Common;

namespace EpiDsl.CompilerServices;

/// <summary>
/// A model's generated functions at fixed settings: immutable, thread-safe and free of allocation. Not for direct use.
/// x is the state, u the controls, λ the costate. Each function overwrites its whole result, which must not overlap an argument.
/// The <em>functionals</em> are the minimised objective, at 0, and then the value of each constraint.
/// </summary>
/// <param name="info">The model's names.</param>
/// <param name="settings">The resolved settings, laid out as <see cref="SettingSlots"/>.</param>
/// <param name="inputs">The series that replace inputs; null where the declared value holds.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract partial class Kernels(ModelInfo info, double[] settings, TimeSeries?[] inputs)
{
    private double[]? zeros;

    internal ModelInfo Info => info;

    internal int StateCount { get; } = info.Compartments.Size;

    internal int ControlCount { get; } = info.Controls.Size;

    internal int FunctionalCount => 1 + info.Constraints.Size;

    internal ReadOnlySpan<double> Settings => settings;

    internal ReadOnlySpan<double> Parameters => settings.AsSpan(0, info.Parameters.Size);

    internal ReadOnlySpan<double> Initial => settings.AsSpan(info.Slots.Initial, StateCount);

    internal ReadOnlySpan<double> Diffusion => settings.AsSpan(info.Slots.Diffusion, StateCount);

    internal ReadOnlySpan<double> Baseline => settings.AsSpan(info.Slots.Baseline, ControlCount);

    internal ReadOnlySpan<double> Limits => settings.AsSpan(info.Slots.Limits, info.Constraints.Size);

    internal (double Min, double Max) FreeHorizon => (settings[info.Slots.Horizons + 1], settings[info.Slots.Horizons + 2]);

    internal TimeSeries?[] Inputs => inputs;

    /// <summary>Whether the right-hand side is the same at all times, and no pulse or event acts.</summary>
    internal bool IsAutonomous =>
        !info.Has(ModelTraits.RatesUseTime) && info.Pulses.Count == 0 && info.Events.Count == 0
        && Array.TrueForAll(inputs, series => series is null or { Times.Count: 1 });

    /// <summary>The least value of each control.</summary>
    protected internal ReadOnlySpan<double> Lower => settings.AsSpan(info.Slots.Lower, ControlCount);

    /// <summary>The greatest value of each control.</summary>
    protected internal ReadOnlySpan<double> Upper => settings.AsSpan(info.Slots.Upper, ControlCount);

    /// <summary>f(t, x, u).</summary>
    public abstract void Rhs(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> dx);

    /// <summary>The derivative of <see cref="Rhs"/> in a direction.</summary>
    public abstract void RhsTangent(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, in Direction d, Span<double> result);

    /// <summary>∂f/∂x by rows. Small models override this with the entries written out; here it is one tangent a column.</summary>
    public virtual void Jacobian(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> jacobian)
    {
        int n = StateCount;
        using var buffer = new Scratch(2 * n);
        Span<double> unit = buffer.Span[..n], column = buffer.Span[n..];
        unit.Clear();
        for (int j = 0; j < n; j++)
        {
            unit[j] = 1;
            RhsTangent(t, x, u, AlongState(unit), column);
            unit[j] = 0;
            for (int i = 0; i < n; i++)
            {
                jacobian[(i * n) + j] = column[i];
            }
        }
    }

    /// <summary>The lets and the rates of the flows, laid out as <see cref="ModelInfo.Outputs"/>.</summary>
    public virtual void Outputs(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> y) => y.Clear();

    /// <summary>The derivative of <see cref="Outputs"/> in a direction.</summary>
    public virtual void OutputsTangent(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, in Direction d, Span<double> result) =>
        result.Clear();

    /// <summary>The rate of new infections into each compartment.</summary>
    public virtual void Infections(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> rates) => rates.Clear();

    /// <summary>The derivative of <see cref="Infections"/> in a direction.</summary>
    public virtual void InfectionsTangent(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, in Direction d, Span<double> result) =>
        result.Clear();

    /// <summary>The running part of each functional: its integrand, or the quantity that is constrained at all times.</summary>
    public virtual void Running(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, Span<double> q) => q.Clear();

    /// <summary>The final part of each functional.</summary>
    public virtual void Final(double t, ReadOnlySpan<double> x, Span<double> q) => q.Clear();

    /// <summary>H = L + λ·f, where L is the objective's running part.</summary>
    public abstract double Hamiltonian(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, ReadOnlySpan<double> λ);

    /// <summary>λ' = −∂H/∂x.</summary>
    public abstract void Costate(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, ReadOnlySpan<double> λ, Span<double> dλ);

    /// <summary>The gradient of λ·f + w·<see cref="Running"/> in x and in u. Returns its derivative in t.</summary>
    public abstract double Gradient(
        double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u, ReadOnlySpan<double> λ, ReadOnlySpan<double> w,
        Span<double> gx, Span<double> gu);

    /// <summary>The gradient of w·<see cref="Final"/> in x. Returns its derivative in t.</summary>
    public virtual double FinalGradient(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> w, Span<double> gx)
    {
        gx.Clear();
        return 0;
    }

    /// <summary>∂H/∂u at u = 0, and ∂²H/∂u², for each quadratic or linear control; 0 for the others.</summary>
    public virtual void ControlCoefficients(
        double t, ReadOnlySpan<double> x, ReadOnlySpan<double> λ, Span<double> slope, Span<double> curvature)
    {
        slope.Clear();
        curvature.Clear();
    }

    /// <summary>The controls that minimise H within their bounds.</summary>
    public virtual void OptimalControl(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> λ, Span<double> u) => u.Clear();

    /// <summary>
    /// Functions of time alone that change sign where a condition on time flips, or a min, max or abs of it has a corner.
    /// </summary>
    public virtual void Switches(double t, Span<double> g) => g.Clear();

    /// <summary>The change of the state by one pulse, from the state just before it.</summary>
    public virtual void Jump(int pulse, double t, ReadOnlySpan<double> x, Span<double> change) => change.Clear();

    /// <summary>The derivative of <see cref="Jump"/> in a direction.</summary>
    public virtual void JumpTangent(int pulse, double t, ReadOnlySpan<double> x, in Direction d, Span<double> result) => result.Clear();

    /// <summary>The gradient of λ·<see cref="Jump"/> in x: what the costate gains, going back across the pulse.</summary>
    public virtual void JumpGradient(int pulse, double t, ReadOnlySpan<double> x, ReadOnlySpan<double> λ, Span<double> gx) => gx.Clear();

    /// <summary>With <see cref="ModelTraits.Propensities"/>: the rate of the flow at one position among the outputs.</summary>
    public virtual double Propensity(int element, double t, ReadOnlySpan<double> x, ReadOnlySpan<double> u) => double.NaN;

    /// <summary>With that trait too: other than 0 for each flow whose rate reads a state that is 1 in x, where the rest are 0.</summary>
    public virtual void Reads(ReadOnlySpan<double> x, Span<double> result) => result.Clear();

    /// <summary>How many one pulse moves, in each group of its route.</summary>
    public virtual void Moved(int pulse, double t, ReadOnlySpan<double> x, Span<double> result) => result.Clear();

    /// <summary>For each of <see cref="ModelInfo.Events"/>, a number that is above 0 exactly where its condition holds.</summary>
    public virtual void Guards(double t, ReadOnlySpan<double> x, Span<double> result) => result.Clear();

    /// <summary>The state after one event: that at position i, if w[1 + i] is 1 and the rest of w is 0.</summary>
    public virtual void Fire(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> w, Span<double> result) => x.CopyTo(result);

    /// <summary>Runs a job on the fastest form of the dynamics: structs of named fields for a small model, arrays otherwise.</summary>
    public virtual TResult Run<TResult>(IDynamicsJob<TResult> job) => job.Run<ArrayDynamics, ArrayVector, ArrayVector>(new(this));

    /// <summary>The first time and the period of a pulse; a period of 0 is no repeat.</summary>
    internal (double At, double Every) PulseTimes(int pulse) =>
        (settings[info.Slots.Pulses + (2 * pulse)], settings[info.Slots.Pulses + (2 * pulse) + 1]);

    /// <summary>The direction in which only the state changes.</summary>
    internal Direction AlongState(ReadOnlySpan<double> change) => new(0, change, Zeros(ControlCount), Zeros(info.Parameters.Size));

    /// <summary>Zeros, as many as there are states, controls or parameters.</summary>
    internal ReadOnlySpan<double> Zeros(int count) =>
        (zeros ??= new double[Math.Max(Math.Max(StateCount, ControlCount), info.Parameters.Size)]).AsSpan(0, count);
}
