using EpiDsl.Analysis;
using EpiDsl.CompilerServices;
using EpiDsl.Numerics;

namespace EpiDsl.Stochastic;

/// <summary>
/// While cases are few they do not compete, so each leads its own life: it infects, moves on or ends, at the rates of the linearised
/// flows. The chances of dying out are the least fixed point of the generating functions of those fates.
/// </summary>
internal static class BranchingProcess
{
    private const int MostTypes = 300;
    private const int MostIterations = 100;
    private const double Settled = 1e-14;
    private const int None = -1;

    public static OrderedDictionary<string, double> Extinction(Kernels kernels, AnalysisOptions? options)
    {
        if (kernels.Info.WithoutRoutes.Count > 0 || Linearised(kernels, options) is not var (types, matrix))
        {
            return [];
        }

        Fate[] fates = [.. Fates(kernels, options?.FrozenAt ?? 0, [.. matrix.DiseaseFreeState], types)];
        double[] chances = !Array.TrueForAll(fates, fate => fate.Rate is > 0 and < double.PositiveInfinity) ? []
            : matrix.ReproductionNumber <= 1 ? [.. types.Select(_ => 1.0)]
            : LeastFixedPoint(fates, types.Length);
        return new(matrix.Compartments.Zip(chances, KeyValuePair.Create));
    }

    private static (int[] Types, NextGenerationMatrix Matrix)? Linearised(Kernels kernels, AnalysisOptions? options)
    {
        try
        {
            var study = new ModelStudy(kernels, options);
            return study.Structure.Infected.Length <= MostTypes ? (study.Structure.Infected, study.NextGenerationMatrix()) : null;
        }
        catch (ModelException)
        {
            return null;
        }
    }

    private static IEnumerable<Fate> Fates(Kernels kernels, double t, double[] diseaseFree, int[] types)
    {
        (Transition[] transitions, double[] rates) = (Transition.OfFlows(kernels.Info), new double[kernels.Info.Outputs.Size]);
        foreach ((int type, int state) in types.Index())
        {
            double[] oneCase = new double[diseaseFree.Length];
            oneCase[state] = 1;
            kernels.OutputsTangent(t, diseaseFree, kernels.Baseline, kernels.AlongState(oneCase), rates);
            foreach (Transition move in transitions.Where(move => rates[move.Output] != 0))
            {
                int newcomer = Array.IndexOf(types, move.To);
                if (move.From == state || newcomer != None)
                {
                    yield return new(type, rates[move.Output], move.From == state ? None : type, newcomer);
                }
            }
        }
    }

    /// <summary>From 0, Newton's method rises to the least fixed point of such a system (Etessami and Yannakakis 2009).</summary>
    private static double[] LeastFixedPoint(Fate[] fates, int n)
    {
        (double[] chances, int[] pivots) = (new double[n], new int[n]);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            (double[] step, double[] slopes) = (new double[n], new double[n * n]);
            foreach ((int type, double rate, int survivor, int newcomer) in fates)
            {
                step[type] += rate * ((ChanceOf(survivor) * ChanceOf(newcomer)) - chances[type]);
                slopes[(type * n) + type] += rate;
                slopes[(type * n) + Math.Max(survivor, 0)] -= survivor == None ? 0 : rate * ChanceOf(newcomer);
                slopes[(type * n) + Math.Max(newcomer, 0)] -= newcomer == None ? 0 : rate * ChanceOf(survivor);
            }

            // The matrix turns singular only at the end, where some strain has R0 = 1.
            if (!Lu.Factor(slopes, pivots))
            {
                return iteration > 0 ? chances : [];
            }

            Lu.Solve(slopes, pivots, step);
            chances = [.. chances.Zip(step, (chance, change) => Math.Clamp(chance + change, chance, 1))];
            if (step.Max() < Settled)
            {
                break;
            }
        }

        return chances;

        double ChanceOf(int type) => type == None ? 1 : chances[type];
    }

    /// <summary>At some rate, a case of one type is replaced by at most two: itself if it stays, and a newcomer.</summary>
    private readonly record struct Fate(int Type, double Rate, int Survivor, int Newcomer);
}
