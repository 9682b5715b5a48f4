using System.Numerics;
using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>Gives the points of a branch their stability, and finds the bifurcations between them.</summary>
internal sealed class BranchStability(ScannedModel model, BranchCorrector corrector)
{
    public List<Bifurcation> Bifurcations { get; } = [];

    /// <summary>The ends at which the branches meet others.</summary>
    public List<BranchPoint> Crossings { get; } = [];

    /// <param name="points">In order, each tangent pointing to the next.</param>
    /// <param name="crossings">The ends at which the branch meets another.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Branch Describe(List<CurvePoint> points, HashSet<CurvePoint> crossings, CancellationToken cancellationToken)
    {
        List<BranchPoint> described = [];
        (CurvePoint Point, SteadyState State)? before = null;
        EquilibriumKind kind = EquilibriumKind.Endemic;
        foreach (CurvePoint point in points)
        {
            cancellationToken.ThrowIfCancellationRequested();
            SteadyState? state = crossings.Contains(point) ? null : StateAt(point);
            if (state is { Stability: not Stability.Marginal })
            {
                described.AddRange(before is var (from, was) ? Between(from, was, point, state) : []);
                (before, kind) = ((point, state), state.Kind);
            }

            described.Add(model.Publish(point.Value, point.X, state?.Stability ?? Stability.Marginal));
            Crossings.AddRange(crossings.Contains(point) ? [described[^1]] : []);
        }

        return new(kind, described);
    }

    /// <summary>Where a population begins or ceases to cycle without any infection. A linear one never does.</summary>
    public List<BranchPoint> DiseaseFreeHopfPoints(double[] values)
    {
        List<BranchPoint> found = [];
        double[] growth = model.Study.Structure.IsLinearWithoutInfection ? [] : Array.ConvertAll(values, value => Top(value).Real);
        for (int i = 1; i < growth.Length; i++)
        {
            if (growth[i - 1] > 0 != growth[i] > 0
                && Bracketed.Root(value => Top(value).Real, values[i - 1], values[i]) is { } root
                && Period(Top(root)) is { } period)
            {
                found.Add(model.Publish(root, model.DiseaseFreeState(root)!, Stability.Marginal));
                Bifurcations.Add(new(BifurcationKind.Hopf, found[^1], model.ReproductionNumber(root), period));
            }
        }

        return found;

        Complex Top(double value) => model.DiseaseFreeState(value) is { } x
            ? SteadyState.WithoutInfection(model.Study.Field(model.At(value)!), model.Study.Structure, x)
                .Eigenvalues.FirstOrDefault(double.NaN)
            : double.NaN;
    }

    /// <summary>The period that goes with an eigenvalue on the imaginary axis; null for one that is real.</summary>
    private static double? Period(Complex critical) =>
        Math.Abs(critical.Imaginary) > 1e3 * Math.Abs(critical.Real) ? Math.Tau / Math.Abs(critical.Imaginary) : null;

    private SteadyState? StateAt(CurvePoint? point) =>
        point is not null && model.Equations(point.Value) is { } equations
            ? SteadyState.Of(equations, model.Study.Structure, point.X)
            : null;

    /// <summary>
    /// With eigenvalues ranked by real part, that of each rank is continuous along the branch. So each that changes sign has a root,
    /// whatever kind of bifurcation that turns out to be.
    /// </summary>
    private List<BranchPoint> Between(CurvePoint a, SteadyState atA, CurvePoint b, SteadyState atB)
    {
        List<(double Share, BranchPoint Point)> found = [];
        int last = Math.Max(atA.UnstableCount, atB.UnstableCount);
        for (int rank = Math.Min(atA.UnstableCount, atB.UnstableCount); rank < last; rank++)
        {
            if (Bracketed.Root(share => Eigenvalue(share, rank).Real, 0, 1) is not { } root || At(root) is not { } point)
            {
                continue;
            }

            // At a corner of the rates an eigenvalue jumps across 0. A real one does so only where the branch turns back.
            Complex critical = Eigenvalue(root, rank);
            bool jumps = Math.Abs(critical.Real)
                > 0.1 * Math.Min(Math.Abs(atA.Eigenvalues[rank].Real), Math.Abs(atB.Eigenvalues[rank].Real))
                && Math.Abs(atA.UnstableCount - atB.UnstableCount) == 1
                && Math.Abs(critical.Real) > 1e-6 * atA.Eigenvalues.Max(Complex.Abs);
            double? period = Period(critical);
            BifurcationKind kind = period is not null ? BifurcationKind.Hopf
                : jumps || a.Tangent[^1] * b.Tangent[^1] < 0 ? BifurcationKind.Fold
                : BifurcationKind.Transcritical;
            found.Add((root, model.Publish(point.Value, point.X, Stability.Marginal)));
            Bifurcations.Add(new(kind, found[^1].Point, model.ReproductionNumber(point.Value), period));
            rank += period is null ? 0 : 1;
        }

        return [.. found.OrderBy(item => item.Share).Select(item => item.Point)];

        // Exactly where two branches cross, the corrector's matrix is singular.
        CurvePoint? At(double share) => Near(share) ?? Near(share + 1e-11);

        CurvePoint? Near(double share) => corrector.Correct([.. a.Z.Zip(b.Z, (from, to) => from + (share * (to - from)))], b.Held);

        Complex Eigenvalue(double share, int rank) =>
            StateAt(At(share)) is { } state && rank < state.Eigenvalues.Length ? state.Eigenvalues[rank] : double.NaN;
    }
}
