namespace EpiDsl.CompilerServices;

/// <summary>Presents the kernels of a large model to the generic loops. One thread uses one instance.</summary>
internal readonly struct ArrayDynamics(Kernels kernels) : IControlDynamics<ArrayVector, ArrayVector>
{
    private readonly double[] running = new double[kernels.FunctionalCount];

    public void Rhs(double t, in ArrayVector x, in ArrayVector u, ref ArrayVector dx) => kernels.Rhs(t, x.Values, u.Values, dx.Values);

    public double Cost(double t, in ArrayVector x, in ArrayVector u)
    {
        kernels.Running(t, x.Values, u.Values, running);
        return running[0];
    }

    public void Costate(double t, in ArrayVector x, in ArrayVector u, in ArrayVector λ, ref ArrayVector dλ) =>
        kernels.Costate(t, x.Values, u.Values, λ.Values, dλ.Values);

    public void ControlCoefficients(double t, in ArrayVector x, in ArrayVector λ, ref ArrayVector slope, ref ArrayVector curvature) =>
        kernels.ControlCoefficients(t, x.Values, λ.Values, slope.Values, curvature.Values);
}
