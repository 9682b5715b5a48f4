using EpiDsl.Solving;

namespace EpiDsl.Analysis;

/// <summary>
/// Seeds infection at one end of a disease-free line and times the front. Lengths are in units of 1/q and times in units of 1/(q c*), in
/// which every front of this kind looks alike: after L lengths it is still short of c* by 1.5/L (Bramson 1983), so it is timed from 100 to
/// 200.
/// </summary>
internal sealed class FrontExperiment : IStepObserver
{
    private const int MostStates = 40;
    private const int Cells = 1000;
    private const double Length = 240;
    private const double Finish = 200;
    private const double SampleInterval = 2;

    // Shares of a population: that of the seed, and the least that steps resolve. The cells themselves leave an error of 1%.
    private const double Seed = 1e-5, Trace = 1e-12;
    private const double Tolerance = 1e-5, Promise = 1e-2;

    private readonly VectorField field;
    private readonly TravellingWave wave;
    private readonly int[] leading;
    private readonly double width;
    private readonly double timeUnit;
    private readonly ReactionDiffusion line;
    private readonly IProgress<SolverProgress>? progress;
    private readonly List<(double Time, double[] State)> samples = [];

    /// <param name="study">The model.</param>
    /// <param name="haste">How many times as fast and as steep as the linear one the front is expected to be.</param>
    /// <param name="behind">The state just behind such a front, with which the line starts; null for a trace of infection.</param>
    /// <param name="progress">Told how far the front has come.</param>
    private FrontExperiment(ModelStudy study, double haste, double[]? behind, IProgress<SolverProgress>? progress)
    {
        this.progress = progress;
        (field, wave) = (study.Field(study.Kernels), new(study));
        if (wave is not { Leading: { } strain, Speed: { } speed, DecayRate: { } decayRate })
        {
            throw new ModelException(wave.Obstacle!);
        }

        if (field.Size > MostStates)
        {
            throw new ModelException(
                $"A front is simulated for at most {MostStates} states; this model has {field.Size}. Use fewer groups.");
        }

        (leading, width, timeUnit) = (strain.States, Length / Cells / (haste * decayRate), 1 / (haste * decayRate * haste * speed));
        double population = study.Structure.Uninfected.Select(i => wave.DiseaseFreeState[i]).Where(x => x > 0).DefaultIfEmpty(1).Min();
        double[] ahead = study.Units.Actual(wave.DiseaseFreeState);
        double[] seed = behind ?? study.Units.Actual(wave.DiseaseFreeState.With(leading, Seed * population));
        double[] initial =
            [.. Enumerable.Range(0, Cells).SelectMany(cell => cell < (behind is null ? 2 : 20) * Cells / Length ? seed : ahead)];
        line = new(study.Kernels, study.Options.FrozenAt ?? 0, ahead, initial, width, end: 2 * Finish * timeUnit);
    }

    public static FrontSimulation Run(ModelStudy study, IProgress<SolverProgress>? progress, CancellationToken cancellationToken)
    {
        var first = new FrontExperiment(study, haste: 1, behind: null, progress);
        FrontSimulation front = first.Run(cancellationToken);
        double haste = front.Speed / front.Wave.Speed!.Value;
        return haste > 1.5 ? new FrontExperiment(study, haste, first.MostInfectedCell(), progress).Run(cancellationToken) : front;
    }

    /// <summary>Keeps a profile at even times, until the front has come far enough.</summary>
    public bool Observe(in DenseStep step)
    {
        double covered = 0;
        for (double t; covered < 1 && (t = samples.Count * SampleInterval * timeUnit) <= step.End;)
        {
            double[] state = new double[step.Size];
            step.At(t, state);
            samples.Add((t, state));
            covered = Front(state, Level(state)) / (Cells * width) * Length / Finish;
            progress?.Report(new("Simulating the front", Math.Min(covered, 1)));
        }

        return covered < 1;
    }

    private FrontSimulation Run(CancellationToken cancellationToken)
    {
        double[] least = field.Units.Actual([.. Enumerable.Repeat(Trace, line.Size)]);
        Solved<FrontExperiment> solved =
            new Solver(line.Size, cancellationToken).Solve(line, new(Tolerance, least) { Promised = Promise }, () =>
        {
            samples.Clear();
            return this;
        });
        return Measure(solved.Warnings);
    }

    private FrontSimulation Measure(List<ModelWarning> ofSolve)
    {
        double level = Level(samples[^1].State);
        double[] times = [.. samples.Select(sample => sample.Time)], fronts = [.. samples.Select(sample => Front(sample.State, level))];
        int half = Math.Min(Array.FindIndex(fronts, front => front >= fronts[^1] / 2), times.Length - 2);
        double speed = (fronts[^1] - fronts[half]) / (times[^1] - times[half]), ratio = speed / wave.Speed!.Value;
        string[] doubts = Math.Abs(ratio - 1) <= 0.03 ? [] :
        [
            Invariant($"The simulated front moves at {ratio:G3} times the linear speed. ")
                + (ratio > 1
                    ? "It is pushed from behind, by transmission that rises with prevalence, and the simulated speed is the one to trust."
                    : "It has not settled in the time simulated, or infection dies out behind its leading edge."),
        ];
        double[] positions = [.. Enumerable.Range(0, Cells).Select(cell => (cell + 0.5) * width)];
        ModelWarning[] warnings = [.. wave.CodedWarnings, .. ofSolve, .. WarningCode.Interpretation.For(doubts)];
        return new(field.Compartments, wave, positions, samples) { Speed = speed, Fronts = fronts, CodedWarnings = warnings };
    }

    private double[] MostInfectedCell() => samples[^1].State.Chunk(field.Size).MaxBy(cell => Infected(cell, 0))!;

    private double Infected(double[] state, int cell) => leading.Sum(i => state[(cell * field.Size) + i] / field.Units.Sizes[i]);

    /// <summary>The front is where infection falls to a thousandth of its peak: ahead of any second front that follows it.</summary>
    private double Level(double[] state) => 1e-3 * Enumerable.Range(0, Cells).Max(cell => Infected(state, cell));

    private double Front(double[] state, double level)
    {
        for (int cell = Cells - 2; cell >= 0; cell--)
        {
            if (Infected(state, cell) is var here && here >= level)
            {
                return (cell + 0.5 + Math.Clamp((here - level) / (here - Infected(state, cell + 1) + double.Epsilon), 0, 1)) * width;
            }
        }

        return 0;
    }
}
