using EpiDsl.Control;
using EpiDsl.Control.Direct;
using MathNet.Numerics.LinearAlgebra;

namespace EpiDsl.Tests.Direct;

/// <summary>The stage-wise derivatives and the Riccati step, against differences of whole simulations and a dense solve.</summary>
public sealed class NewtonStepTests
{
    private const int Steps = 5;
    private const double Nudge = 1e-4;

    public static TheoryData<string> Models => [nameof(Distancing), nameof(Vaccination)];

    [Theory, MemberData(nameof(Models))]
    public void The_Lagrangians_slope_in_a_control_is_that_of_differences(string model)
    {
        var at = new Linearisation(model);
        Vector<double> slopes = at.Gradient(at.Lagrangian);
        int inputs = at.Transcription.Inputs;

        // Raising all coefficients of an interval raises the control throughout it.
        for (int k = 0; k < Steps; k++)
        {
            Close.Absolute(slopes.SubVector(k * inputs, inputs).Sum(), at.Second.InControl(k, 0), 1e-6 * slopes.InfinityNorm());
        }
    }

    [Theory, MemberData(nameof(Models))]
    public void The_Riccati_step_solves_the_dense_Newton_system(string model)
    {
        var at = new Linearisation(model);
        Matrix<double> hessian = at.Hessian(at.Lagrangian);
        Matrix<double> rows = Matrix<double>.Build.DenseOfRowVectors(at.Multipliers.Select((_, i) => at.Gradient(c => c.Excess[i])));
        (BarrierModel bounds, BarrierModel conditions) = (new(hessian.RowCount), new(rows.RowCount));
        Array.Fill(bounds.Slope, 0.01);
        Array.Fill(bounds.Curvature, 1.5 * hessian.L2Norm());
        Array.Fill(conditions.Curvature, hessian.L2Norm() / Math.Pow(rows.L2Norm(), 2));
        at.Multipliers.CopyTo(conditions.Slope, 0);
        var chatter = new ChatterPenalty(at.Transcription);
        chatter.Prepare(at.Point, fullJump: 0);
        var riccati = new Riccati(at.Transcription, at.First, at.Second, chatter);

        Assert.True(riccati.Factor(bounds, conditions, damping: 0));
        riccati.Substitute();

        Vector<double> gradient = at.Gradient(at.Lagrangian) + bounds.Slope[0];
        hessian += Matrix<double>.Build.DiagonalOfDiagonalArray(bounds.Curvature) + (conditions.Curvature[0] * rows.Transpose() * rows);
        Vector<double> step = -hessian.Solve(gradient);
        AssertClose(step, riccati.InputSteps);
        AssertClose(rows * step, riccati.ConditionSteps);
        Close.Relative(-gradient * step, riccati.Decrement, 1e-5);

        static void AssertClose(Vector<double> expected, double[] actual) =>
            Assert.All(expected.Zip(actual), pair => Close.Absolute(pair.First, pair.Second, 1e-5 * expected.InfinityNorm()));
    }

    /// <summary>A problem on a few steps, differentiated at an arbitrary control and arbitrary multipliers.</summary>
    private sealed class Linearisation
    {
        private readonly Collocation collocation;

        public Linearisation(string name)
        {
            Model model = name == nameof(Distancing) ? new Distancing() : new Vaccination();
            var formulation = new Formulation(ProblemReader.Read(model, new() { Steps = Steps, Until = 20 }));
            collocation = new(formulation);
            Point = new Placement(formulation, collocation)
                .Place(formulation.FirstMesh(20), (t, u) => u.Fill(model.UpperBounds[0] * (0.4 + (0.2 * Math.Sin(t)))), null, 0)!;
            collocation.Equations.Tolerance = 1e-15;
            Multipliers = [.. Point.Excess.Select((_, i) => 0.1 + (0.01 * i))];
            First = new(Transcription, collocation);
            Second = new(Transcription, First, collocation.Equations.Width);
            Assert.True(Second.Update(Point, Multipliers));
        }

        public Candidate Point { get; }

        public Transcription Transcription => Point.Transcription;

        public double[] Multipliers { get; }

        public Sensitivities First { get; }

        public Lagrangian Second { get; }

        public double Lagrangian(Candidate at) => at.Objective + at.Excess.Zip(Multipliers, (excess, y) => excess * y).Sum();

        public Vector<double> Gradient(Func<Candidate, double> f) =>
            Vector<double>.Build.Dense(Point.Inputs.Length, i => (f(Moved((i, 1))) - f(Moved((i, -1)))) / (2 * Nudge));

        public Matrix<double> Hessian(Func<Candidate, double> f) => Matrix<double>.Build.Dense(
            Point.Inputs.Length,
            Point.Inputs.Length,
            (i, j) => (f(Moved((i, 1), (j, 1))) - f(Moved((i, 1), (j, -1))) - f(Moved((i, -1), (j, 1))) + f(Moved((i, -1), (j, -1))))
                / (4 * Nudge * Nudge));

        private Candidate Moved(params (int Input, int Sign)[] moves)
        {
            var moved = new Candidate(Transcription);
            Point.Inputs.CopyTo(moved.Inputs, 0);
            Array.ForEach(moves, move => moved.Inputs[move.Input] += move.Sign * Nudge);
            Assert.Equal(-1, collocation.Simulate(moved, Point));
            return moved;
        }
    }
}
