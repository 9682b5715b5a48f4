using EpiDsl.CompilerServices;
using Samples;

namespace EpiDsl.Benchmarks;

/// <summary>The costate's right-hand side against the state's, for the paper's model where that ratio is worst.</summary>
internal sealed class CostateCall : Benchmark
{
    private const int Calls = 10_000;

    protected override int Order => 13;

    public override IEnumerable<Result> Run()
    {
        Model[] models = [new AvianInfluenza(), new Zika(), new Covid(), new Ebola(), new Tuberculosis()];
        (Model model, Measurement[] race) =
            models.Select(model => (model, Race: Race(model))).MaxBy(run => run.Race[0].Seconds / run.Race[1].Seconds);
        yield return Result.AtMost($"Costate call, the worst of five ({model.Info.Name})", race[0], "our right-hand side", race[1], 3);
    }

    /// <summary>Calls the kernels themselves, since checks of the arguments would add the same to both and flatter the ratio.</summary>
    private static Measurement[] Race(Model model)
    {
        Kernels kernels = model.Kernels;
        double[] x = model.InitialState.ToArray(), u = model.UpperBounds.ToArray(), λ = [.. x.Select((_, i) => 1.0 + i)], result = [.. x];
        return Timing.Race(() => Timing.Least(Costate).Per(Calls), () => Timing.Least(Rhs).Per(Calls));

        double[] Costate()
        {
            for (int call = 0; call < Calls; call++)
            {
                kernels.Costate(0, x, u, λ, result);
            }

            return result;
        }

        double[] Rhs()
        {
            for (int call = 0; call < Calls; call++)
            {
                kernels.Rhs(0, x, u, result);
            }

            return result;
        }
    }
}
