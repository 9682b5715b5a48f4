using EpiDsl.CompilerServices;

namespace EpiDsl.Control.Sweeps;

/// <summary>What a sweep needs to know of a Runge–Kutta method with positive weights.</summary>
/// <param name="Name">Its name in a result.</param>
/// <param name="Order">Its order.</param>
/// <param name="Shares">Where each stage stands in a step.</param>
/// <param name="Weights">The weight of each stage.</param>
/// <param name="States">The state within a step, from those at its start, its stages and its end.</param>
/// <param name="Costates">The costate likewise.</param>
/// <param name="Controls">The controls within a step, from those of its stages.</param>
/// <param name="Roughness">The weights of a difference of a step's states that is small only if it resolves the solution.</param>
internal sealed record Tableau(
    string Name,
    int Order,
    double[] Shares,
    double[] Weights,
    Interpolant States,
    Interpolant Costates,
    Interpolant Controls,
    double[] Roughness);

/// <summary>How the controls that minimise H are found.</summary>
internal enum LawSearch
{
    ClosedForm,

    /// <summary>Downhill from the present controls, which is many times as fast as a search of them all.</summary>
    Nearby,

    Everywhere,
}

/// <summary>A Runge–Kutta method and its adjoint on one model. One thread uses one instance.</summary>
internal abstract class Scheme(Kernels kernels, Tableau tableau)
{
    private readonly double[] memory = new double[(2 * kernels.StateCount) + kernels.FunctionalCount];

    /// <summary>Room for two states or the functionals, for one call at a time.</summary>
    public Span<double> Memory => memory;

    public Kernels Kernels { get; } = kernels;

    public Tableau Tableau { get; } = tableau;

    public int Stages { get; } = tableau.Shares.Length;

    /// <summary>Whether it is stable at any step, and starts its iterations from the stage states that are already there.</summary>
    public abstract bool IsImplicit { get; }

    /// <summary>The relative accuracy to which an implicit scheme solves for its stages.</summary>
    public double Precision { get; set; } = 1e-4;

    public LawSearch Law { get; set; } = NumericLaw.IsNeeded(kernels) ? LawSearch.Nearby : LawSearch.ClosedForm;

    /// <summary>Replaces controls with those that minimise H. It uses none of this instance's memory, so any thread may call it.</summary>
    public void Minimise(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> λ, Span<double> u)
    {
        if (Law != LawSearch.Nearby || !NumericLaw.TryFollow(Kernels, t, x, λ, u))
        {
            Kernels.OptimalControl(t, x, λ, u);
        }
    }

    /// <summary>The weight of each functional's final part in the cost.</summary>
    public virtual void WeighFinals(Span<double> weights)
    {
        weights.Clear();
        weights[0] = 1;
    }

    /// <summary>Fills the states and costs of the steps between two nodes, from the first state. False if a step has no solution.</summary>
    public abstract bool Forward(SweptControl swept, int from, int to);

    /// <summary>Fills the costates, slopes and curvatures of the steps between two nodes, from the last costate.</summary>
    public abstract void Backward(SweptControl swept, int from, int to);
}
