using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EpiDsl.CompilerServices;
using EpiDsl.Tests;
using static EpiDsl.Generator.Tests.ModelEquations;

namespace EpiDsl.Generator.Tests;

/// <summary>Every kernel of random models, half of them stratified, against an interpreter, finite differences or brute force.</summary>
public class RandomModelTests
{
    private const int Count = 40;
    private const double Exact = 1e-11;
    private const double Differences = 1e-7;

    private static readonly RandomModel[] Specimens = [.. Enumerable.Range(0, Count).Select(seed => new RandomModel(seed))];
    private static readonly Build Built = new([.. Specimens.Select((specimen, seed) => Build.Source(specimen.Attributes, $"M{seed}"))]);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, Count)];

    [Theory, MemberData(nameof(Seeds))]
    public void The_right_hand_side_is_what_was_declared(int seed)
    {
        (Model model, double t, double[] x, double[] u, _, _) = At(seed);
        Close.Mixed(Specimens[seed].Rhs(t, x, u), model.RhsAt(t, x, u), Exact);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_jacobian_matches_finite_differences(int seed)
    {
        (Model model, double t, double[] x, double[] u, _, _) = At(seed);
        double[] expected = [.. x.SelectMany((_, row) => Gradient(y => Specimens[seed].Rhs(t, y, u)[row], x))];
        Close.Mixed(expected, model.JacobianAt(t, x, u), Differences);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_costate_is_minus_the_gradient_of_the_hamiltonian(int seed)
    {
        (Model model, double t, double[] x, double[] u, double[] λ, _) = At(seed);
        double cost = Filled(2, q => Build.KernelsOf(model).Running(t, x, u, q))[0];
        Close.Mixed(cost + λ.Dot(Specimens[seed].Rhs(t, x, u)), model.Hamiltonian(t, x, u, λ), Exact);
        Close.Mixed(Gradient(y => -model.Hamiltonian(t, y, u, λ), x), model.CostateAt(t, x, u, λ), Differences);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void No_control_within_the_bounds_beats_the_law(int seed)
    {
        (Model model, double t, double[] x, _, double[] λ, Random random) = At(seed);
        (double[] best, double[] lower, double[] upper) =
            (model.ControlAt(t, x, λ), model.LowerBounds.ToArray(), model.UpperBounds.ToArray());
        Assert.All(best, (value, i) => Assert.InRange(value, lower[i], upper[i]));
        double least = Enumerable.Range(0, 4000)
            .Select(trial =>
                best.Select(
                    (value, i) => trial % 2 == 0 && random.Next(3) > 0 ? value : lower[i] + (random.NextDouble() * (upper[i] - lower[i]))))
            .Min(u => model.Hamiltonian(t, x, [.. u], λ));
        Assert.InRange(model.Hamiltonian(t, x, best, λ), double.MinValue, least + 1e-9);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Gradients_match_finite_differences(int seed)
    {
        (Model model, double t, double[] x, double[] u, double[] λ, Random random) = At(seed);
        (Kernels kernels, double[] w, double[] gx, double[] gu) =
            (Build.KernelsOf(model), Draw(random, 2), new double[x.Length], new double[u.Length]);
        double gt = kernels.Gradient(t, x, u, λ, w, gx, gu);
        Close.Mixed(
            Gradient(z => Lagrangian(z[0], z[1..(1 + x.Length)], z[(1 + x.Length)..]), [t, .. x, .. u]), [gt, .. gx, .. gu], Differences);
        gt = kernels.FinalGradient(t, x, w, gx);
        Close.Mixed(Gradient(z => w.Dot(Filled(2, q => kernels.Final(z[0], z.AsSpan(1), q))), [t, .. x]), [gt, .. gx], Differences);
        kernels.JumpGradient(0, t, x, λ, gx);
        Close.Mixed(Gradient(y => λ.Dot(Filled(x.Length, change => kernels.Jump(0, t, y, change))), x), gx, Differences);

        double Lagrangian(double s, double[] y, double[] v) =>
            λ.Dot(model.RhsAt(s, y, v)) + w.Dot(Filled(2, q => kernels.Running(s, y, v, q)));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Tangents_match_finite_differences(int seed)
    {
        (Model model, double t, double[] x, double[] u, _, Random random) = At(seed);
        (double[] dx, double[] du, double[] dp) =
            (Draw(random, x.Length), Draw(random, u.Length), Draw(random, model.Info.Parameters.Size));
        (Kernels kernels, int outputs) = (Build.KernelsOf(model), model.Info.Outputs.Size);
        Close.Mixed(
            Slope(h => Filled(x.Length, f => Moved(h).Rhs(t + h, x.Plus(h, dx), u.Plus(h, du), f))),
            Filled(x.Length, df => kernels.RhsTangent(t, x, u, new(1, dx, du, dp), df)),
            Differences);
        Close.Mixed(
            Slope(h => Filled(outputs, y => Moved(h).Outputs(t + h, x.Plus(h, dx), u.Plus(h, du), y))),
            Filled(outputs, dy => kernels.OutputsTangent(t, x, u, new(1, dx, du, dp), dy)),
            Differences);
        Close.Mixed(
            Slope(h => Filled(x.Length, change => Moved(h).Jump(0, t + h, x.Plus(h, dx), change))),
            Filled(x.Length, change => kernels.JumpTangent(0, t, x, new(1, dx, du, dp), change)),
            Differences);

        Kernels Moved(double h)
        {
            Model moved = model.Clone();
            Assert.All(model.Info.Parameters.Names, (name, i) => moved.Set(name, model.Get(name) + (h * dp[i])));
            return Build.KernelsOf(moved);
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Kernels_on_structs_and_lanes_agree_with_those_on_spans(int seed)
    {
        (Model model, double t, double[] x, double[] u, double[] λ, _) = At(seed);
        var job = new Inlined(t, x, u, λ, Settings(Build.KernelsOf(model)));
        Close.Mixed([.. model.RhsAt(t, x, u), .. model.CostateAt(t, x, u, λ)], Build.KernelsOf(model).Run(job), Exact);
        var definition = (ModelDefinition)Activator.CreateInstance(Built.Assembly.GetType($"EpiDsl.Generated.M{seed}.Definition")!)!;
        foreach (int bits in new[] { 128, 256, 512 })
        {
            Assert.Equal(model.Info.Strata.Count == 0, definition.TryRun(job, bits));
        }

        Assert.All(job.LastLanes, lane => Close.Mixed(model.RhsAt(t, x, u), lane, Exact));
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Settings")]
    private static extern ReadOnlySpan<double> SettingsOf(Kernels kernels);

    private static double[] Settings(Kernels kernels) => SettingsOf(kernels).ToArray();

    private static double[] Draw(Random random, int count) => [.. Enumerable.Range(0, count).Select(_ => 0.1 + random.NextDouble())];

    private static (Model Model, double T, double[] X, double[] U, double[] Costate, Random Random) At(int seed)
    {
        (Model model, var random) = (Built.Model($"M{seed}"), new Random(1000 + seed));
        int n = model.Info.Compartments.Size;
        return (model, random.NextDouble(), Draw(random, n), Draw(random, model.Info.Controls.Size), Draw(random, n), random);
    }

    private sealed class Inlined(double t, double[] x, double[] u, double[] λ, double[] settings) : IDynamicsJob<double[]>, ILaneJob
    {
        /// <summary>The right-hand side in the last lane, at each width that was run.</summary>
        public List<double[]> LastLanes { get; } = [];

        double[] IDynamicsJob<double[]>.Run<TDynamics, TState, TControls>(TDynamics dynamics)
        {
            (TState dx, TState dλ) = (TState.Create(x.Length), TState.Create(x.Length));
            dynamics.Rhs(t, Vector<TState, double>(x), Vector<TControls, double>(u), ref dx);
            dynamics.Costate(t, Vector<TState, double>(x), Vector<TControls, double>(u), Vector<TState, double>(λ), ref dλ);
            return [.. Filled(x.Length, target => TState.Store(dx, target)), .. Filled(x.Length, target => TState.Store(dλ, target))];
        }

        void ILaneJob.Run<TDynamics, TNumber, TState, TControls>()
        {
            (TState dx, var result) = (TState.Create(x.Length), new TNumber[x.Length]);
            TDynamics.Create(Spread<TNumber>(settings), [])
                .Rhs(Spread<TNumber>([t])[0], Vector<TState, TNumber>(x), Vector<TControls, TNumber>(u), ref dx);
            TState.Store(dx, result);
            LastLanes.Add([.. result.Select(lanes => MemoryMarshal.Cast<TNumber, double>([lanes])[^1])]);
        }

        private static TNumber[] Spread<TNumber>(double[] values)
            where TNumber : unmanaged =>
            MemoryMarshal.Cast<double, TNumber>([.. values.SelectMany(value => Enumerable.Repeat(value, Unsafe.SizeOf<TNumber>() / 8))])
                .ToArray();

        private static TVector Vector<TVector, TNumber>(double[] values)
            where TVector : struct, IVector<TVector, TNumber>
            where TNumber : unmanaged
        {
            TVector vector = TVector.Create(values.Length);
            TVector.Load(ref vector, Spread<TNumber>(values));
            return vector;
        }
    }
}
