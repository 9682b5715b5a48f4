using System.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace EpiDsl.Inference;

/// <summary>The inverse of the information, as far as it has one. It tells which unknowns the data determine.</summary>
internal sealed class Covariance
{
    // Sensitivities are good to about 1e-7, and the information is their square.
    private const double Singular = 1e-11;
    private const double Involved = 1e-3;

    private readonly int p;
    private readonly double[] sizes;
    private readonly double[] eigenvalues;
    private readonly double[] eigenvectors;

    public Covariance(Linearisation local)
    {
        p = local.Gradient.Length;
        IEnumerable<int> all = Enumerable.Range(0, p);
        sizes = [.. all.Select(j => local.Information[(j * p) + j]).Select(own => own > 1e-18 * local.Signal ? Math.Sqrt(own) : 0)];

        // With a unit diagonal, the eigenvalues do not depend on the units of the unknowns.
        double Scaled(int j, int k) =>
            j == k ? 1 : HasEffect(j) && HasEffect(k) ? local.Information[(j * p) + k] / sizes[j] / sizes[k] : 0;
        double[] scaled = [.. all.SelectMany(_ => all, Scaled)];
        var values = new Complex[p];
        eigenvectors = new double[p * p];
        ManagedLinearAlgebraProvider.Instance.EigenDecomp(isSymmetric: true, p, scaled, eigenvectors, values, new double[p * p]);
        eigenvalues = Array.ConvertAll(values, value => value.Real);
        Confounded = [.. all.Where(j => all.Any(m => eigenvalues[m] < Singular && Math.Abs(Loading(j, m)) > Involved))];
    }

    /// <summary>The unknowns of which some joint change leaves the prediction as it is.</summary>
    public int[] Confounded { get; }

    /// <summary>How many independent combinations of the unknowns the data determine.</summary>
    public int Rank => eigenvalues.Count(value => value >= Singular) - sizes.Count(size => size == 0);

    public bool HasEffect(int j) => sizes[j] > 0;

    public bool IsDetermined(int j) => HasEffect(j) && !Confounded.Contains(j);

    /// <summary>The standard deviation of a coordinate, for observations of the variance that the weights assume.</summary>
    public double Deviation(int j) => IsDetermined(j) ? Math.Sqrt(Inverse(j, j)) / sizes[j] : double.PositiveInfinity;

    public double[,] Correlations()
    {
        double[] spread = [.. Enumerable.Range(0, p).Select(j => IsDetermined(j) ? Math.Sqrt(Inverse(j, j)) : double.NaN)];
        double[,] correlations = new double[p, p];
        for (int j = 0; j < p; j++)
        {
            for (int k = 0; k <= j; k++)
            {
                correlations[j, k] = correlations[k, j] = j == k ? 1 : Math.Clamp(Inverse(j, k) / spread[j] / spread[k], -1, 1);
            }
        }

        return correlations;
    }

    /// <summary>A joint normal change of the coordinates, from independent ones. All must be determined.</summary>
    public double[] Correlate(double[] normals) =>
        [.. sizes.Select((size, j) => normals.Select((normal, m) => normal * Loading(j, m) / Math.Sqrt(eigenvalues[m])).Sum() / size)];

    private double Inverse(int j, int k) =>
        Enumerable.Range(0, p).Sum(m => eigenvalues[m] < Singular ? 0 : Loading(j, m) * Loading(k, m) / eigenvalues[m]);

    private double Loading(int j, int mode) => eigenvectors[(mode * p) + j];
}
