using EpiDsl.Numerics;

namespace EpiDsl.Analysis;

/// <summary>
/// The roles that compartments play at some values: which are mere counters, which totals are conserved, who is susceptible. The routes
/// say who can move where, and the rates at a few arbitrary states say which of that happens at these values. Safe to share between
/// threads.
/// </summary>
internal sealed class ModelStructure
{
    private readonly VectorField field;
    private readonly double[] alongCounters;
    private Conservation? totals;

    public ModelStructure(VectorField field)
    {
        this.field = field;
        Probes = Around(field.Initial);
        int[] all = [.. Enumerable.Range(0, field.Size)];
        Active = ActiveAmong(all);
        Counters = [.. all.Except(Active)];
        int[] marked = Array.FindAll(all, i => field.Compartments.QuantityAt(i).IsInfected);
        Susceptibles = new(field, Probes, marked, Counters);
        int[] susceptible = Susceptibles.States is [] ? [all.MaxBy(i => field.Kernels.Initial[i])] : Susceptibles.States;
        UnmarkedInfected = Carriers.Among(field, Probes[0], [.. marked.Intersect(Active)], [.. Active.Except(marked).Except(susceptible)]);
        AllInfected = [.. marked.Concat(UnmarkedInfected).Order()];
        Susceptibles = UnmarkedInfected is [] ? Susceptibles : new(field, Probes, AllInfected, Counters);
        Infected = [.. Active.Intersect(AllInfected)];
        Uninfected = [.. Active.Except(AllInfected)];
        alongCounters = Probes[0].With(Active, 0);

        double[][] diseaseFree = Array.ConvertAll(Probes, probe => probe.With(AllInfected, 0));
        DiseaseFreeTotals = new(field, Uninfected, diseaseFree);
        IsLinearWithoutInfection = IsLinear(diseaseFree);
    }

    public Units Units => this.field.Units;

    /// <summary>Arbitrary states in which every compartment is occupied.</summary>
    public double[][] Probes { get; }

    /// <summary>The states on which some rate depends.</summary>
    public int[] Active { get; }

    /// <summary>The states that only accumulate, such as cumulative cases and the dead.</summary>
    public int[] Counters { get; }

    /// <summary>The infected states, with any counters among them.</summary>
    public int[] AllInfected { get; }

    /// <summary>Those of them that are <see cref="Carriers"/>.</summary>
    public int[] UnmarkedInfected { get; }

    /// <summary>The active states that are infected.</summary>
    public int[] Infected { get; }

    /// <summary>The active states that are not infected.</summary>
    public int[] Uninfected { get; }

    /// <summary>What the active states conserve.</summary>
    public Conservation Totals => totals ??= new(this.field, Active, Probes);

    /// <summary>What the uninfected states conserve so long as nobody is infected.</summary>
    public Conservation DiseaseFreeTotals { get; }

    public bool IsLinearWithoutInfection { get; }

    public Susceptibles Susceptibles { get; }

    /// <summary>Whether the same roles hold at other values, <see cref="Totals"/> apart.</summary>
    public bool Fits(VectorField other)
    {
        if (other.Kernels == field.Kernels)
        {
            return true;
        }

        return SameZeros(field.Kernels.Parameters, other.Kernels.Parameters)
            && SameZeros(field.Kernels.Baseline, other.Kernels.Baseline)
            && DiseaseFreeTotals.HoldFor(other)
            && (Counters.Length == 0 || Vectors.MaxNorm(other.Change(Probes[0], alongCounters).At(Active)) == 0);
    }

    /// <summary>An equilibrium as users see it: in their units, and a counter that keeps growing has no value.</summary>
    public double[] Shown(VectorField at, double[] x)
    {
        double[] rates = at.Rates(x);
        double rounding = 1e-14 * at.LargestFlow(x);
        return Units.Actual(x).With(Array.FindAll(Counters, counter => Math.Abs(rates[counter]) > rounding), double.NaN);
    }

    private static bool SameZeros(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        for (int i = 0; i < a.Length; i++)
        {
            if ((a[i] == 0) != (b[i] == 0))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// States near the initial one, far below it and above it, lest a term that saturates or has a condition pass unseen.
    /// </summary>
    private static double[][] Around(double[] initial)
    {
        const double Near = 0.01, FarBelow = 1e-9, Above = 4;
        var random = new KeyedStream(seed: 1);
        Func<double, double>[] scales = [x => Math.Max(Math.Abs(x), Near), _ => FarBelow, _ => Above];
        return Array.ConvertAll(scales, scale => Array.ConvertAll(initial, x => scale(x) * random.Next(0.5, 1)));
    }

    /// <summary>Drops the states on which no rate depends, and then those on which only the dropped depend.</summary>
    private int[] ActiveAmong(int[] all)
    {
        bool[,] depends = new bool[all.Length, all.Length];
        foreach (double[] probe in Probes)
        {
            SquareMatrix jacobian = field.Jacobian(probe, all);
            foreach (int i in all)
            {
                foreach (int j in all)
                {
                    depends[i, j] |= jacobian[i, j] != 0;
                }
            }
        }

        int[] active = all, before;
        do
        {
            before = active;
            active = Array.FindAll(before, j => Array.Exists(before, i => depends[i, j]));
        }
        while (active.Length < before.Length);
        return active;
    }

    private bool IsLinear(double[][] diseaseFree)
    {
        double[] direction = diseaseFree[0], first = field.Change(diseaseFree[0], direction);
        return Array.TrueForAll(diseaseFree[1..], probe => first.IsNear(field.Change(probe, direction), Uninfected, 1e-12));
    }
}
