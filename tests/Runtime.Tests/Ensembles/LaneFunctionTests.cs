using System.Runtime.Intrinsics;
using EpiDsl.CompilerServices;

namespace EpiDsl.Tests.Ensembles;

public class LaneFunctionTests
{
    private static readonly double[] Awkward = [0, 1e-320, 3, -705, -800, 800, 1e9, double.NaN, double.NegativeInfinity];

    [Fact]
    public void Exp_is_accurate_whatever_the_neighbour() => Check(KernelMath.Exp, KernelMath.Exp, Math.Exp);

    [Fact]
    public void Sin_is_accurate_whatever_the_neighbour() => Check(KernelMath.Sin, KernelMath.Sin, Math.Sin);

    [Fact]
    public void Cos_is_accurate_whatever_the_neighbour() => Check(KernelMath.Cos, KernelMath.Cos, Math.Cos);

    [Fact]
    public void Log_is_accurate_whatever_the_neighbour() => Check(Vector128.Log, Vector512.Log, Math.Log);

    private static void Check(
        Func<Vector128<double>, Vector128<double>> narrow, Func<Vector512<double>, Vector512<double>> wide, Func<double, double> exact)
    {
        var random = new Random(1);
        IEnumerable<double> arguments = Enumerable.Range(-2000, 4000)
            .SelectMany(i => (double[])[i * Math.PI / 2, Math.Sign(i) * Math.Pow(10, (17 * random.NextDouble()) - 10)]);
        foreach (double x in arguments.Concat(Awkward))
        {
            double alone = wide(Vector512.Create(x))[0];
            Assert.True(alone.Equals(exact(x)) || Math.Abs(alone - exact(x)) <= 1e-15 * Math.Abs(exact(x)), $"At {x}, it is {alone}.");
            Assert.All(Awkward, neighbour => Assert.Equal(alone, narrow(Vector128.Create(x, neighbour))[0]));
        }
    }
}
