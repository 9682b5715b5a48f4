namespace EpiDsl.Analysis;

/// <summary>
/// Seeds infection at one end of a disease-free line and times the front. Lengths are in units of 1/q and times in units of 1/(q c*), in
/// which every front of this kind looks alike: after L lengths it is still short of c* by 1.5/L (Bramson 1983), so it is timed from 100 to
/// 200.
/// </summary>
internal sealed class FrontExperiment
{
    private const int MostStates = 40;
    private const int Cells = 1000;
    private const double Length = 240;
    private const double Finish = 200;
    private const double LongestStep = 0.2;
    private const double SampleInterval = 2;
    private const int MostAttempts = 200_000;

    private readonly VectorField field;
    private readonly TravellingWave wave;
    private readonly int[] leading;
    private readonly double width;
    private readonly double timeUnit;
    private readonly ReactionDiffusion line;
    private readonly List<(double Time, double[] State)> samples = [];

    /// <param name="study">The model.</param>
    /// <param name="haste">How many times as fast and as steep as the linear one the front is expected to be.</param>
    /// <param name="behind">The state just behind such a front, with which the line starts; null for a trace of infection.</param>
    private FrontExperiment(ModelStudy study, double haste, double[]? behind)
    {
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
        line = new(field, wave.DiseaseFreeState, Cells, width);
        double population = study.Structure.Uninfected.Select(i => wave.DiseaseFreeState[i]).Where(x => x > 0).DefaultIfEmpty(1).Min();
        double[] seed = behind ?? wave.DiseaseFreeState.With(leading, 1e-5 * population);
        for (int cell = 0; cell < (behind is null ? 2 : 20) * Cells / Length; cell++)
        {
            seed.CopyTo(line.State, cell * field.Size);
        }
    }

    public static FrontSimulation Run(ModelStudy study, IProgress<SolverProgress>? progress, CancellationToken cancellationToken)
    {
        var first = new FrontExperiment(study, haste: 1, behind: null);
        FrontSimulation front = first.Run(progress, cancellationToken);
        double haste = front.Speed / front.Wave.Speed!.Value;
        return haste > 1.5 ? new FrontExperiment(study, haste, first.MostInfectedCell()).Run(progress, cancellationToken) : front;
    }

    private FrontSimulation Run(IProgress<SolverProgress>? progress, CancellationToken cancellationToken)
    {
        double t = 0, h = 0.01 * timeUnit;
        for (int attempt = 0; t < 2 * Finish * timeUnit; attempt++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double error = line.TryStep(h);
            t += error <= 1 ? h : 0;
            h = Math.Min(h * (double.IsNaN(error) ? 0.2 : Math.Clamp(0.85 / Math.Sqrt(error), 0.2, 2)), LongestStep * timeUnit);
            if (attempt == MostAttempts || h < 1e-12 * timeUnit)
            {
                throw new SolverException(
                    Invariant($"The simulated front cannot go beyond t = {t:G6}: the rates are too abrupt there, or not finite."), t);
            }

            if (t >= samples.Count * SampleInterval * timeUnit && error <= 1)
            {
                samples.Add((t, [.. line.State]));
                double covered = Front(line.State, Level(line.State)) / (Cells * width) * Length / Finish;
                progress?.Report(new("Simulating the front", Math.Min(covered, 1)));
                if (covered >= 1)
                {
                    break;
                }
            }
        }

        return Measure();
    }

    private FrontSimulation Measure()
    {
        double level = Level(line.State);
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
        string[] warnings = [.. wave.Warnings, .. doubts];
        return new(field.Compartments, wave, positions, samples) { Speed = speed, Fronts = fronts, Warnings = warnings };
    }

    private double[] MostInfectedCell() => line.State.Chunk(field.Size).MaxBy(cell => cell.SumAt(leading))!;

    private double Infected(double[] state, int cell) => leading.Sum(i => state[(cell * field.Size) + i]);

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
