using EpiDsl.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>x' = f(t, x) from time 0, as the solvers see it. One thread uses one instance.</summary>
/// <param name="size">The length of x.</param>
/// <param name="end">The end time.</param>
internal abstract class OdeSystem(int size, double end)
{
    public int Size => size;

    public double End => end;

    /// <summary>
    /// Ascending times at which f or x may jump. No step crosses one, and f is never asked for exactly at one, but just to the side on
    /// which the step lies.
    /// </summary>
    public virtual ReadOnlySpan<double> Breaks => [];

    /// <summary>Whether f may jump at times that are not known in advance.</summary>
    public virtual bool HasStateConditions => false;

    /// <summary>A bound on the step, lest it pass over something brief.</summary>
    public virtual double LongestStep => double.PositiveInfinity;

    /// <summary>Where the Jacobian's entries lie; null if they are scattered.</summary>
    public virtual Band? Band => null;

    /// <summary>What watches for the declared events; null if there are none.</summary>
    public virtual EventWatch? Events => null;

    /// <summary>A new vector for time 0, before any event.</summary>
    public abstract double[] InitialState();

    public abstract void Rhs(double t, ReadOnlySpan<double> x, Span<double> dx);

    /// <summary>The product of ∂f/∂x with a change of x. It only steers the stiff method's iteration, so it may be rough.</summary>
    public abstract void Tangent(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> change, Span<double> result);

    /// <summary>The matrix of <see cref="Tangent"/>, by rows.</summary>
    public virtual void Jacobian(double t, ReadOnlySpan<double> x, Span<double> jacobian)
    {
        using var buffer = new Scratch(2 * size);
        Span<double> unit = buffer.Span[..size], column = buffer.Span[size..];
        unit.Clear();
        for (int j = 0; j < size; j++)
        {
            unit[j] = 1;
            Tangent(t, x, unit, column);
            unit[j] = 0;
            for (int i = 0; i < size; i++)
            {
                jacobian[(i * size) + j] = column[i];
            }
        }
    }

    /// <summary>Changes x in an instant. It is called at the start, at each break and at the end; false if nothing happens then.</summary>
    public virtual bool Jump(double t, Span<double> x) => false;

    /// <summary>The name of one component, for messages.</summary>
    public virtual string NameOf(int component) => Invariant($"x[{component}]");

    /// <summary>The failure to report when one component of f(t, x) is not finite although x is.</summary>
    public virtual SolverException NotFinite(double t, ReadOnlySpan<double> x, int component) => new(
        Invariant($"The rate of change of '{NameOf(component)}' is not a finite number at t = {t:G6}. ") + Failures.GuardRemedy,
        t,
        NameOf(component));
}
