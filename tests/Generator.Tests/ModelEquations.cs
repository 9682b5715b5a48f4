namespace EpiDsl.Generator.Tests;

/// <summary>A model's equations as functions that return arrays.</summary>
internal static class ModelEquations
{
    public static double[] RhsAt(this Model model, double t, double[] x, params double[] u) =>
        Filled(x.Length, dx => model.Rhs(t, x, u, dx));

    public static double[] JacobianAt(this Model model, double t, double[] x, params double[] u) =>
        Filled(x.Length * x.Length, jacobian => model.Jacobian(t, x, u, jacobian));

    public static double[] CostateAt(this Model model, double t, double[] x, double[] u, double[] λ) =>
        Filled(x.Length, dλ => model.Costate(t, x, u, λ, dλ));

    public static double[] ControlAt(this Model model, double t, double[] x, double[] λ) =>
        Filled(model.Info.Controls.Size, u => model.OptimalControl(t, x, λ, u));

    /// <summary>Starts from NaN, so that a number which is not written shows.</summary>
    public static double[] Filled(int length, Action<double[]> write)
    {
        double[] result = [.. Enumerable.Repeat(double.NaN, length)];
        write(result);
        return result;
    }

    /// <summary>The derivative at 0 by central differences, with one Richardson step.</summary>
    public static double[] Slope(Func<double, double[]> f)
    {
        const double H = 1e-5;
        (double[] a, double[] b, double[] c, double[] d) = (f(-2 * H), f(-H), f(H), f(2 * H));
        return [.. a.Select((_, i) => (a[i] - (8 * b[i]) + (8 * c[i]) - d[i]) / (12 * H))];
    }

    public static double[] Gradient(Func<double[], double> f, double[] at) =>
        [.. at.Select((_, i) => Slope(h => [f([.. at.Select((value, j) => i == j ? value + h : value)])])[0])];

    public static double[] Plus(this double[] a, double scale, double[] b) => [.. a.Zip(b, (p, q) => p + (scale * q))];

    public static double Dot(this double[] a, double[] b) => a.Zip(b, (p, q) => p * q).Sum();
}
