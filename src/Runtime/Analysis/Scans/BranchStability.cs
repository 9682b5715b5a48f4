using System.Numerics;
using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>Gives the points of a branch their stability, and finds the bifurcations between them.</summary>
internal sealed class BranchStability(ScannedModel model, BranchCorrector corrector)
{
    public List<Bifurcation> Bifurcations { get; } = [];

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
        }

        return new(kind, described);
    }

    private SteadyState? StateAt(CurvePoint? point) =>
        point is not null && model.Equations(point.Value) is { } equations ? SteadyState.Of(equations, model.Study.Structure, point.X) : null;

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

            Complex critical = Eigenvalue(root, rank);
            bool oscillates = Math.Abs(critical.Imaginary) > 1e3 * Math.Abs(critical.Real) && critical.Imaginary != 0;
            BifurcationKind kind = oscillates ? BifurcationKind.Hopf
                : a.Tangent[^1] * b.Tangent[^1] < 0 ? BifurcationKind.Fold
                : BifurcationKind.Transcritical;
            found.Add((root, model.Publish(point.Value, point.X, Stability.Marginal)));
            Bifurcations.Add(new(kind, found[^1].Point, model.ReproductionNumber(point.Value), oscillates ? Math.Tau / Math.Abs(critical.Imaginary) : null));
            rank += oscillates ? 1 : 0;
        }

        return [.. found.OrderBy(item => item.Share).Select(item => item.Point)];

        // Exactly where two branches cross, the corrector's matrix is singular.
        CurvePoint? At(double share) => Near(share) ?? Near(share + 1e-11);

        CurvePoint? Near(double share) => corrector.Correct([.. a.Z.Zip(b.Z, (from, to) => from + (share * (to - from)))], b.Held);

        Complex Eigenvalue(double share, int rank) => StateAt(At(share)) is { } state && rank < state.Eigenvalues.Length ? state.Eigenvalues[rank] : double.NaN;
    }
}
