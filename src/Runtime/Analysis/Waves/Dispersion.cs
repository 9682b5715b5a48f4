using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// The leading edge of a front, exp(−q (x − c t)), in compartments that infect one another. It grows at s(q), the top eigenvalue of
/// q² D + J, so it moves at c = s(q)/q; an outbreak that starts in one place takes the least of these speeds.
/// </summary>
/// <param name="States">The compartments.</param>
/// <param name="Jacobian">J, their linearisation at the disease-free state.</param>
/// <param name="Diffusion">D, for each of them.</param>
internal sealed record Dispersion(int[] States, SquareMatrix Jacobian, double[] Diffusion)
{
    /// <summary>The sets of infected compartments that grow when rare. Each has its own front, and the fastest leads.</summary>
    public static List<Dispersion> Growing(VectorField field, ModelStructure structure, double[] diseaseFree)
    {
        SquareMatrix jacobian = field.Jacobian(diseaseFree, structure.Infected);
        if (!jacobian.IsFinite)
        {
            throw new ModelException("A front has no linear speed here, because the rates have no finite slope where nobody is infected.");
        }

        double rounding = 1e-13 * Vectors.MaxNorm(NextGeneration.At(field, structure, diseaseFree).V.Values);
        double[] diffusion = field.Kernels.Diffusion.ToArray().At(structure.Infected);
        return jacobian.Blocks()
            .ConvertAll(block => new Dispersion(structure.Infected.At(block), jacobian.Principal(block), diffusion.At(block)))
            .FindAll(block => block.Growth(0) > rounding);
    }

    /// <summary>s(q).</summary>
    public double Growth(double q)
    {
        SquareMatrix matrix = Jacobian.Copy();
        for (int i = 0; i < matrix.Size; i++)
        {
            matrix[i, i] += q * q * Diffusion[i];
        }

        return Spectrum.Abscissa(matrix);
    }

    /// <summary>The least s(q)/q, and its q. Some compartment must diffuse.</summary>
    public (double Speed, double DecayRate) Slowest()
    {
        // s is convex, so q s'(q) − s(q) rises from −s(0) through one root. That fixes q better than the flat minimum would.
        double low = Math.Sqrt(Growth(0) / Diffusion.Max()) / 4, high = low;
        for (int doubling = 0; doubling < 200 && Excess(high) < 0; doubling++)
        {
            (low, high) = (high, 2 * high);
        }

        double q = Bracketed.Root(Excess, low == high ? 0 : low, high)
            ?? throw new SolverException("No decay rate gives the front a least speed.");
        return (Growth(q) / q, q);

        double Excess(double q)
        {
            const double H = 1e-3;
            double near = Growth(q * (1 + H)) - Growth(q * (1 - H)), far = Growth(q * (1 + (2 * H))) - Growth(q * (1 - (2 * H)));
            return (((8 * near) - far) / (12 * H)) - Growth(q);
        }
    }
}
