namespace EpiDsl.Tests.Direct;

public sealed class RandomProblemTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Constrained_epidemics_converge_and_no_perturbed_control_wins(int seed)
    {
        var random = new Random(seed);
        for (int problem = 0; problem < 50; problem++)
        {
            Model model = RandomProblems.From([.. Enumerable.Range(0, 12).Select(_ => random.NextDouble())]);
            Optimization best = Replay.Verified(model);
            double most = model.UpperBounds[0], start = random.NextDouble() * best.Horizon, end = start + (0.2 * best.Horizon);
            double nudge = 0.05 * most * (random.NextDouble() - 0.5);
            double Perturbed(double t) => Math.Clamp(best.ValueAt("u", t) + (t >= start && t < end ? nudge : 0), 0, most);
            PolicyEvaluation other = model.Evaluate(Policy.Baseline.With("u", Perturbed, [start, end, .. best.Policy.Breaks]));

            // A control that breaks a limit may win, but by no more than the limit is worth.
            double allowance =
                best.Constraints.Zip(other.Constraints).Sum(pair => Math.Abs(pair.First.Multiplier!.Value) * pair.Second.Violation);
            Assert.True(
                other.Objective + (2 * allowance) >= best.Objective * (1 - 2e-6),
                $"Problem {problem}: {other.Objective} beats {best.Objective}.");
        }
    }
}
