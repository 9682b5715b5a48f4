using EpiDsl.CompilerServices;

namespace EpiDsl.Integration;

/// <summary>
/// x' = f(t, x), as the <see cref="Integrator"/> sees it. Time only runs forwards: to go back from T to 0, solve in s = −t from
/// −T to 0, which keeps every break exact. One thread uses one instance.
/// </summary>
/// <param name="size">The length of x.</param>
internal abstract class OdeSystem(int size)
{
    public int Size => size;

    /// <summary>
    /// Ascending times at which f or x may jump. No step crosses one, and f is never asked for exactly at one, but just to the side on
    /// which the step lies. Those outside the span of a solve are ignored.
    /// </summary>
    public virtual ReadOnlySpan<double> Breaks => [];

    /// <summary>Whether f may jump at times that are not known in advance.</summary>
    public virtual bool HasStateConditions => false;

    /// <summary>A bound on the step, lest it pass over something brief.</summary>
    public virtual double LongestStep => double.PositiveInfinity;

    public abstract void Rhs(double t, ReadOnlySpan<double> x, Span<double> dx);

    /// <summary>
    /// ∂f/∂x by rows. It only steers the stiff method's iteration, so it may be rough; this default takes differences of second order.
    /// </summary>
    public virtual void Jacobian(double t, ReadOnlySpan<double> x, Span<double> jacobian)
    {
        using var buffer = new Scratch(4 * size);
        Span<double> moved = buffer.Span[..size], here = buffer.Span.Slice(size, size);
        Span<double> near = buffer.Span.Slice(2 * size, size), far = buffer.Span[(3 * size)..];
        x.CopyTo(moved);
        Rhs(t, x, here);
        double floor = Math.Max(1e-6 * Numerics.Vectors.MaxNorm(x), 1e-12);
        for (int j = 0; j < size; j++)
        {
            // Away from 0, since rates may hold a root or a logarithm.
            double δ = (x[j] < 0 ? -1e-5 : 1e-5) * Math.Max(Math.Abs(x[j]), floor);
            moved[j] = x[j] + δ;
            Rhs(t, moved, near);
            moved[j] = x[j] + (2 * δ);
            Rhs(t, moved, far);
            moved[j] = x[j];
            for (int i = 0; i < size; i++)
            {
                jacobian[(i * size) + j] = ((4 * (near[i] - here[i])) - (far[i] - here[i])) / (2 * δ);
            }
        }
    }

    /// <summary>Changes x in an instant. It is called at the start, at each break and at the end; false if nothing happens then.</summary>
    public virtual bool Jump(double t, Span<double> x) => false;

    /// <summary>The name of one component, for messages.</summary>
    public virtual string NameOf(int component) => Invariant($"x[{component}]");

    /// <summary>The model time that t stands for, for messages.</summary>
    public virtual double ModelTime(double t) => t;

    /// <summary>The failure to report when one component of f(t, x) is not finite although x is.</summary>
    public virtual SolverException NotFinite(double t, ReadOnlySpan<double> x, int component) => new(
        Invariant($"The rate of change of '{NameOf(component)}' is not a finite number at t = {ModelTime(t):G6}. ") + Failures.GuardRemedy,
        ModelTime(t),
        NameOf(component));
}
