using EpiDsl.Integration;

namespace EpiDsl.Control.Direct;

/// <summary>Where to start: the user's guess, and constant controls from weak to strong.</summary>
internal static class FirstGuesses
{
    /// <summary>The user's guess, and then the others, best first. It also sets each constraint's reach.</summary>
    /// <exception cref="SolverException">The model cannot be simulated under any of them.</exception>
    public static List<Trajectory> Rank(Formulation formulation, Placement placement, double end, ControlFunction? given)
    {
        Node[] nodes = Meshes.First(formulation, end);
        List<Trajectory> guesses = [];
        void Try(double share)
        {
            if (placement.Place(nodes, Constant(formulation, share), null, 1e-12) is { } guess)
            {
                guesses.Add(guess);
            }
        }

        Try(0.1);
        Try(0.5);
        if (!guesses.Exists(guess => Violation(guess) == 0))
        {
            Try(0.9);
        }

        // Bounds are often far wider than any sensible control. While weaker is much better, weaker still may be.
        for (double share = 0.01; share > 1e-9 && (guesses.Count == 0 || share == 0.01 || IsFarBetter(guesses[^1], guesses[..^1])); share /= 10)
        {
            Try(share);
        }

        Trajectory? own = given is null ? null : placement.Place(nodes, given, null, 0.005);
        MeasureReach(formulation, own ?? guesses.MinBy(Merit) ?? throw Diagnose(formulation, end));
        guesses = [.. guesses.OrderBy(Merit)];
        return own is null ? guesses : [own, .. guesses];
    }

    private static (double Violation, double Objective) Merit(Trajectory guess) => (Violation(guess), guess.Objective);

    private static double Violation(Trajectory guess) =>
        guess.Transcription.Formulation.Limits.Sum(limit => guess.Violation(limit) / (limit.Value == 0 ? 1 : limit.Scale));

    private static bool IsFarBetter(Trajectory guess, List<Trajectory> others) => others.TrueForAll(other =>
        Violation(other) > 0 ? Violation(guess) > 0 && Violation(guess) < Violation(other)
        : Violation(guess) == 0 && guess.Objective < other.Objective - (0.5 * Math.Abs(other.Objective)));

    private static ControlFunction Constant(Formulation formulation, double share)
    {
        double[] values = formulation.NewControls();
        for (int c = 0; c < formulation.Free.Length; c++)
        {
            values[formulation.Free[c]] = formulation.Within(c, share);
        }

        return (_, u) => values.CopyTo(u);
    }

    private static void MeasureReach(Formulation formulation, Trajectory guess)
    {
        formulation.MeasureStates(guess.Points);
        for (int i = 0; i < guess.Excess.Length; i++)
        {
            Limit limit = guess.Transcription.LimitOf(i);
            limit.Reach = Math.Max(limit.Reach, limit.Value == 0 ? Math.Abs(guess.Excess[i]) : limit.Violation(guess.Excess[i]));
        }

        foreach (Limit limit in formulation.Limits)
        {
            limit.Reach = limit.Reach > 0 ? limit.Reach : 1;
        }
    }

    /// <summary>Lets the adaptive integrator fail in the same place, since it can name the cause.</summary>
    private static SolverException Diagnose(Formulation formulation, double end)
    {
        Kernels(formulation, end);
        return new("The direct method cannot simulate the model under any of its first guesses. Give a guess under which the model behaves.");

        static void Kernels(Formulation formulation, double end)
        {
            var system = new ModelSystem(formulation.Kernels, new(formulation.Kernels, end), Constant(formulation, 0.1), Quadratures.Running);
            new Integrator(system.Size) { Cancellation = formulation.Problem.Cancellation }
                .Solve(system, 0, end, system.InitialState(), Tolerances.For(formulation.Kernels, system.Size));
        }
    }
}
