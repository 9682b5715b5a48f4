using System.Runtime.CompilerServices;

namespace EpiDsl.Solving;

/// <summary>Picks the explicit or the stiff method for each step, by which of them gets further for the same work.</summary>
internal sealed class MethodChoice(Workspace work, ErrorNorm norm)
{
    // Beyond this h·|λ|, the explicit method's step is set by a mode that has all but died out.
    public const double Strained = 0.6;

    // The explicit method is stable up to h·|λ| = 3.3.
    private const double Unstable = 2.5;

    // The stiff steps that may fail to pay before the explicit method returns.
    private const int Trial = 24;

    private readonly DormandPrince explicitMethod = new(work, norm);
    private Radau? stiffMethod;

    // The stiff method's band; null if it takes the whole Jacobian.
    private Band? band;

    // A stiff step's work, in explicit steps.
    private double stiffCost;
    private bool locked;
    private double patience;
    private double evidence;

    public bool IsStiff { get; private set; }

    /// <summary>Whether stability holds the explicit method back, and the system is too large for the stiff one.</summary>
    public bool IsStuck => !HasStiffMethod && evidence > 100;

    public Stepper Current
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => IsStiff ? stiffMethod ??= CreateStiffMethod() : explicitMethod;
    }

    /// <summary>Whether a stiff step is cheap enough to try on suspicion.</summary>
    private bool IsSmall => work.Size <= 32;

    private bool HasStiffMethod => band is not null || work.Size <= DenseStages.MostRows;

    public void Reset(OdeSystem system, bool alwaysStiff)
    {
        Band? narrow = IsSmall || system.Band is not { } whole ? null : BandStages.Affordable(whole);
        (double dense, double banded) =
            (DenseStages.CostAt(work.Size), narrow is null ? double.PositiveInfinity : BandStages.UsualCost(narrow));
        (narrow, stiffCost) = banded < dense ? (narrow, banded) : (null, dense);
        (stiffMethod, band) = (narrow?.Reach == band?.Reach ? stiffMethod : null, narrow);
        stiffMethod?.Forget();
        (IsStiff, locked, patience, evidence) = (alwaysStiff, alwaysStiff, stiffCost, 0);
        if (alwaysStiff && !HasStiffMethod)
        {
            throw new ModelException(
                Invariant($"Here the stiff method forms a dense matrix, and takes at most {DenseStages.MostRows} states, not {work.Size}. ")
                + "Use the automatic method, or fewer groups.");
        }
    }

    /// <summary>Weighs an accepted step of length h, with so much time still to go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Review(double h, double remaining)
    {
        if (locked)
        {
            return;
        }

        double stiffness = Current.Stiffness(h);
        bool otherIsBetter = IsStiff
            ? stiffness < (IsSmall ? Strained : Unstable) * stiffMethod!.Cost / 2
            : Strains(stiffness, remaining / h);

        // A trial whose steps turn out far dearer than expected ends sooner.
        double weight = IsStiff && stiffMethod!.Cost > 4 * stiffCost ? 4 : 1;
        evidence = otherIsBetter ? evidence + weight : Math.Max(0, evidence - 0.5);
        if (IsStiff && evidence > Trial)
        {
            // Each return makes the next trial wait longer, so that dithering costs little.
            (IsStiff, evidence, patience) = (false, 0, 4 * patience);
            TryWholeMatrixNext(cost: stiffMethod!.Cost);
        }
        else if (!IsStiff && evidence > patience && remaining > 20 * stiffCost * h && HasStiffMethod)
        {
            (IsStiff, evidence) = (true, 0);
        }
    }

    /// <summary>Turns to the stiff method because the explicit one cannot step at all. False if there is none to turn to.</summary>
    public bool TryStiff()
    {
        bool possible = !IsStiff && HasStiffMethod;
        (IsStiff, evidence) = (IsStiff || possible, 0);
        return possible;
    }

    /// <summary>Where the band has proved a poor guide, a matrix that fits in memory is the stiff method's other chance.</summary>
    private void TryWholeMatrixNext(double cost)
    {
        if (band is { IsExact: false } && work.Size <= DenseStages.MostRows && cost > 2 * stiffCost)
        {
            (stiffMethod, band, stiffCost) = (null, null, DenseStages.CostAt(work.Size));
            patience = Math.Max(patience, stiffCost);
        }
    }

    private Radau CreateStiffMethod() => new(work, norm, band is null ? new DenseStages(work.Size) : new BandStages(norm, band));

    /// <summary>Whether the fastest mode holds the explicit step back, or is so fast against the time to go that it soon will.</summary>
    private bool Strains(double stiffness, double stepsToGo) =>
        stiffness > (IsSmall ? Strained : Unstable) || (stiffness > 0.05 && stiffness * stepsToGo > 1000 * stiffCost);
}
