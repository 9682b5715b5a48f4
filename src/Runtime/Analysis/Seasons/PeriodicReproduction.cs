using EpiDsl.CompilerServices;
using EpiDsl.Numerics;
using EpiDsl.Solving;

namespace EpiDsl.Analysis;

/// <summary>
/// R0 under seasons and repeated pulses: the λ at which the monodromy matrix of F(t)/λ − V(t), along the periodic disease-free solution,
/// has the spectral radius 1 (Wang and Zhao 2008). For one thread.
/// </summary>
internal sealed class PeriodicReproduction
{
    /// <summary>Each trial of λ costs one solve for each infected state.</summary>
    private const int MostStates = 200;

    private const double Tolerance = 1e-10;
    private const int Phases = 16;
    private const int MostIterations = 200;

    /// <summary>The least shift of the steps to the periodic solution. Unlike Newton's own, shifted steps keep what is conserved.</summary>
    private const double LeastShift = 1e-7;

    /// <summary>R0 is sought between e to the minus this and e to this.</summary>
    private const double WidestLogarithm = 25;

    private readonly Kernels kernels;
    private readonly FloquetSystem system;
    private readonly Solver solver;
    private readonly Units units;
    private readonly int[] infected, uninfected;
    private readonly double[] diseaseFree;

    /// <exception cref="ModelException">There is no periodic disease-free solution.</exception>
    private PeriodicReproduction(Kernels kernels, ModelStudy study, double period, CancellationToken cancellation)
    {
        (this.kernels, units, Period, system) = (kernels, study.Units, period, new(kernels, period));
        solver = new(system.Size, cancellation);

        // A rate that is switched off in one season hides the roles of its compartments.
        VectorField[] seasons = [.. Enumerable.Range(0, Phases).Select(i => new VectorField(kernels, units, (i + 0.5) * period / Phases))];
        double[] probe = study.Structure.Probes[0];
        var structure = new ModelStructure(seasons.MaxBy(season => Vectors.MaxNorm(season.Infections(probe)))!);
        int[] counters = Array.FindAll(structure.Counters, counter => Array.TrueForAll(
            seasons, season =>
                Vectors.MaxNorm(season.Change(probe, new double[probe.Length].With([counter], 1)).At(structure.Active)) == 0));
        infected = [.. structure.AllInfected.Except(counters)];
        uninfected = [.. Enumerable.Range(0, probe.Length).Except(counters).Except(infected)];
        diseaseFree = Settled(study.Supplied ?? units.Actual(structure.Susceptibles.Restore(seasons[0].Initial).With(infected, 0)));
    }

    public double Period { get; }

    /// <summary>The factor by which a few cases multiply in one period.</summary>
    public double FloquetMultiplier => Math.Exp(Growth(0));

    /// <summary>Null if the model does not repeat.</summary>
    /// <exception cref="ModelException">It repeats, but has no R0.</exception>
    public static PeriodicReproduction? Of(ModelStudy study, Kernels kernels, CancellationToken cancellation = default)
    {
        if ((study.Options.Period ?? new PeriodSearch(kernels, study.Structure).Find()) is not { } period)
        {
            return null;
        }

        NextGeneration.RequireInfection(kernels.Info);
        kernels.Info.RefuseEvents("A periodic R0", "Remove the event, or use if(...) in the rate.");
        return kernels.StateCount <= MostStates
            ? new(kernels, study, period, cancellation)
            : throw new ModelException($"The periodic R0 is sought for at most {MostStates} states, and there are {kernels.StateCount}.");
    }

    /// <exception cref="ModelException">Infection would last for ever.</exception>
    public double ReproductionNumber()
    {
        int direction = Math.Sign(Growth(0));
        for (double near = 0, far = 0.25 * direction; Math.Abs(near) < WidestLogarithm; (near, far) = (far, far + Math.Clamp(far, -2, 2)))
        {
            if (Math.Sign(Growth(far)) != direction || direction == 0)
            {
                return Math.Exp(Bracketed.Root(Growth, near, far) ?? throw new ModelException("The periodic R0 could not be found."));
            }
        }

        return direction < 0 ? 0 : throw new ModelException(NextGeneration.Endless);
    }

    /// <summary>The logarithm of the monodromy matrix's spectral radius, with new infections divided by e to this power.</summary>
    public double Growth(double logarithm)
    {
        (system.Changed, system.Transmission) = (infected, Math.Exp(-logarithm));
        system.Weights = Array.ConvertAll(units.Sizes, size => 1 / size);
        double[][] columns = Array.ConvertAll(infected, state => Advance(diseaseFree, state));
        double largest = columns.Select(column => column[^1]).DefaultIfEmpty(-1).Max();
        double radius = Spectrum.Radius(
            SquareMatrix.Of(infected.Length, (i, j) => Change(columns[j], infected[i]) * Math.Exp(columns[j][^1] - largest)));
        return largest + Math.Log(Math.Max(radius, double.Epsilon));
    }

    private double Change(double[] end, int state) => end[kernels.StateCount + state] / units.Sizes[state];

    /// <summary>One period from a state, with a change of one compartment by the size of its population.</summary>
    private double[] Advance(double[] x, int? changed)
    {
        system.Start = [.. x, .. x.Select((_, i) => i == changed ? units.Sizes[i] : 0), 0];
        double[] absolute = [.. units.Sizes.Select(size => 1e-14 * size), .. units.Sizes.Select(size => 1e-18 * size), Tolerance];
        try
        {
            return solver.Solve(system, new(Tolerance, absolute), () => new SampledSolution([], 0)).Final;
        }
        catch (SolverException failure)
        {
            throw new ModelException($"There is no periodic R0, because one period without infection cannot be solved. {failure.Message}");
        }
    }

    /// <summary>The fixed point of the map over one period, by implicit steps that grow into Newton's.</summary>
    private double[] Settled(double[] start)
    {
        system.Changed = uninfected;
        double[] x = [.. start];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double[] next = Advance(x, null), step = Array.ConvertAll(uninfected, i => (next[i] - x[i]) / units.Sizes[i]);
            if (Array.FindAll(infected, i => next[i] != 0) is [_, ..] seeded)
            {
                throw new ModelException($"The model has no disease-free state: with nobody infected, "
                    + $"{kernels.Info.Compartments.Listed(seeded)} still fills. Set what brings infection from outside to 0.");
            }

            if (Vectors.MaxNorm(step) == 0)
            {
                return x;
            }

            double[][] columns = Array.ConvertAll(uninfected, state => Advance(x, state));
            var map = SquareMatrix.Of(step.Length, (i, j) => Change(columns[j], uninfected[i]));
            double shift = Math.Max(LeastShift, Math.Pow(0.1, iteration));

            // A population that is still growing is followed, since Newton's step would lead it to extinction.
            bool isGrowing = Spectrum.Radius(map) > 1 + (LeastShift / 2);
            (isGrowing ? null : SquareMatrix.Of(step.Length, (i, j) => (i == j ? 1 + shift : 0) - map[i, j]).Factor())?.Solve(step);
            foreach ((int i, int state) in uninfected.Index())
            {
                x[state] = Math.Max(x[state] + (step[i] * units.Sizes[state]), 0);
            }

            if (!isGrowing && shift <= 10 * LeastShift && Vectors.MaxNorm(step) < 1e-8 * Math.Max(1, Vectors.MaxNorm(units.Scaled(x))))
            {
                return [.. x.Select((value, i) => value < 1e-13 * units.Sizes[i] ? 0 : value)];
            }
        }

        throw new ModelException(
            "There is no periodic R0: without infection, the population never settles into a cycle. "
            + "Declare births and deaths that balance.");
    }
}
