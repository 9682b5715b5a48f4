using EpiDsl.Solving;

namespace EpiDsl.Control.Direct;

/// <summary>Where to start: the user's guess, and constant controls from weak to strong.</summary>
internal static class FirstGuesses
{
    /// <summary>The user's guess, and then the others, best first. It also sets each constraint's reach.</summary>
    /// <exception cref="SolverException">The model cannot be simulated under any of them.</exception>
    public static List<Candidate> Rank(Formulation formulation, Placement placement, double end, ControlFunction? given)
    {
        Node[] nodes = formulation.FirstMesh(end);
        List<Candidate> guesses = [];
        double bestShare = 0.1;

        // An outlandish guess is kept only if it is far better than the others.
        bool Try(Node[] mesh, double share, bool outlandish)
        {
            Candidate? guess = placement.Place(mesh, Constant(formulation, share), null, 1e-15);
            if (guess is null || (outlandish && !IsFarBetter(guess, guesses)))
            {
                return false;
            }

            bool far = IsFarBetter(guess, guesses);
            guesses.Add(guess);
            bestShare = guesses.MinBy(Merit) == guess ? share : bestShare;
            return far;
        }

        bool NoneHolds() => !guesses.Exists(guess => Violation(guess) == 0);
        Try(nodes, 0.1, outlandish: false);
        Try(nodes, 0.5, outlandish: false);
        _ = NoneHolds() && Try(nodes, 0.9, outlandish: false);

        // Bounds are often far wider than any sensible control, and no bound at all says nothing of its size.
        for (double share = 0.01; share > 1e-10 && (Try(nodes, share, outlandish: share < 0.01) || NoneHolds());)
        {
            share /= 10;
        }

        for (double share = 10; formulation.HasUnboundedControl && share < 1e10 && (Try(nodes, share, outlandish: true) || NoneHolds());)
        {
            share *= 10;
        }

        foreach (double share in formulation.FreeEnd && given is null ? (double[])[0.03, 0.2, 0.9] : [])
        {
            Try(formulation.FirstMesh(double.Lerp(placement.Ends.Min, placement.Ends.Max, share)), bestShare, outlandish: false);
        }

        Candidate? own = given is null ? null : placement.Place(nodes, given, null, 0.005);
        MeasureScales(formulation, own ?? guesses.MinBy(Merit) ?? throw Diagnose(formulation, end), guesses);
        guesses = [.. guesses.OrderBy(Merit)];
        return own is null ? guesses : [own, .. guesses];
    }

    private static (double Violation, double Objective) Merit(Candidate guess) => (Violation(guess), guess.Objective);

    /// <summary>No constant control meets an equality, so one that comes near counts as meeting it.</summary>
    private static double Violation(Candidate guess) =>
        guess.Transcription.Formulation.Limits.Sum(limit =>
            Math.Max(0, (guess.Violation(limit) / (limit.Value == 0 ? 1 : limit.Scale)) - (limit.IsEquality ? 0.1 : 0)));

    private static bool IsFarBetter(Candidate guess, List<Candidate> others) => others.TrueForAll(other =>
        Violation(other) > 0 ? Violation(guess) < 0.7 * Violation(other)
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

    private static void MeasureScales(Formulation formulation, Candidate first, List<Candidate> guesses)
    {
        formulation.MeasureStates(first);
        formulation.CostScale = guesses.Append(first).Max(guess => Math.Abs(guess.Objective));
        foreach (Limit limit in formulation.Limits)
        {
            // One guess may meet a limit of 0 by chance, which says nothing of the constraint's size.
            double Size(Candidate guess) => guess.Transcription.ConditionsOf(limit).Max(i => Math.Abs(guess.Excess[i]));
            double reach = limit.Value != 0 ? Math.Max(limit.Reach, first.Violation(limit))
                : Math.Max(Size(first), 0.1 * guesses.Select(Size).Order().Skip(1).FirstOrDefault());
            limit.Reach = reach > 0 ? reach : 1;
        }
    }

    /// <summary>Lets the adaptive integrator fail in the same place, since it can name the cause.</summary>
    private static SolverException Diagnose(Formulation formulation, double end)
    {
        PolicyEvaluator.Evaluate(formulation.Kernels, new(Constant(formulation, 0.1), []), end, formulation.Problem.Cancellation);
        return new(
            "The direct method cannot simulate the model under any of its first guesses. Give a guess under which the model behaves.");
    }
}
