using System.Numerics;
using System.Runtime.Intrinsics;
using EpiDsl.Numerics;
using EpiDsl.Solving;
using MathNet.Numerics.LinearAlgebra;

namespace EpiDsl.Tests.Solving;

/// <summary>Our own factorisations, against MathNet's dense solves.</summary>
public class FactorisationTests
{
    public static TheoryData<int> Sizes => [1, 2, 3, 5, 8, 9, 17, 40];

    [Theory, MemberData(nameof(Sizes))]
    public void Lu_solves_a_system_and_its_transpose(int n)
    {
        Matrix<double> a = NeedingPivots(n);
        var b = MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Random(n, seed: 1);
        (double[] factors, int[] pivots, double[] x, double[] y) = (a.ToRowMajorArray(), new int[n], b.ToArray(), b.ToArray());

        Assert.True(Lu.Factor(factors, pivots));
        Lu.Solve(factors, pivots, x);
        Lu.SolveTransposed(factors, pivots, y);

        Close.Mixed(a.Solve(b).ToArray(), x, 1e-10);
        Close.Mixed(a.Transpose().Solve(b).ToArray(), y, 1e-10);
    }

    [Theory, MemberData(nameof(Sizes))]
    public void The_small_inverse_is_the_inverse(int n)
    {
        Matrix<double> a = NeedingPivots(n), padding = Matrix<double>.Build.Dense(n, Vectors.Padded(n) - n);
        double[] rows = a.Append(padding).ToRowMajorArray();

        Assert.True(SmallInverse.Invert(rows, new int[n]));

        Close.Mixed(a.Inverse().Append(padding).ToRowMajorArray(), rows, 1e-9);
    }

    [Fact]
    public void A_singular_matrix_is_refused()
    {
        double[] padded = new double[2 * Vectors.Padded(2)];
        (padded[0], padded[1], padded[Vectors.Padded(2)], padded[Vectors.Padded(2) + 1]) = (1, 2, 2, 4);

        Assert.False(Lu.Factor([1, 2, 2, 4], new int[2]));
        Assert.False(SmallInverse.Invert(padded, new int[2]));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(7, 6)]
    [InlineData(30, 1)]
    [InlineData(30, 4)]
    public void The_stage_matrix_solves_the_system_of_each_lane(int n, int reach)
    {
        var random = new Random(n + reach);
        Matrix<double> jacobian = Matrix<double>.Build.Dense(n, n, (i, j) => Math.Abs(i - j) <= reach ? random.NextDouble() - 0.5 : 0);
        var stages = new StageMatrix(n, reach);
        foreach ((int i, int j, double entry) in jacobian.EnumerateIndexed(Zeros.Include).Where(entry => entry.Item3 != 0))
        {
            stages.Entry(i, j) = entry;
        }

        ComplexLanes[] sides = [.. Enumerable.Range(0, n).Select(_ => new ComplexLanes(Draw(), Draw()))], solved = [.. sides];
        stages.Factor(RadauTableau.Eigenvalues);
        stages.Solve(solved);

        for (int lane = 0; lane < Vector256<double>.Count; lane++)
        {
            Matrix<Complex> shifted = Matrix<Complex>.Build.DenseDiagonal(n, In(RadauTableau.Eigenvalues)) - jacobian.ToComplex();
            var exact = shifted.Solve(MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.DenseOfEnumerable(sides.Select(In)));
            Assert.All(exact.Zip(solved), pair => Close.Absolute(0, (pair.First - In(pair.Second)).Magnitude, 1e-13));

            Complex In(ComplexLanes lanes) => new(lanes.Re[lane], lanes.Im[lane]);
        }

        Vector256<double> Draw() => Vector256.Create(random.NextDouble(), random.NextDouble(), random.NextDouble(), random.NextDouble());
    }

    private static Matrix<double> NeedingPivots(int n)
    {
        Matrix<double> a = Matrix<double>.Build.Random(n, n, seed: n);
        a[0, 0] = n > 1 ? 0 : a[0, 0];
        return a;
    }
}
