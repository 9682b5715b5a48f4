using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Numerics;
using EpiDsl.Solving;

namespace EpiDsl.Inference;

/// <summary>What one unknown changes, for each unit of it.</summary>
/// <param name="Settings">The change of every setting.</param>
internal sealed record Change(double[] Settings)
{
    /// <summary>For a knot: the model with that knot moved, one over the move, and the times between which the curve differs.</summary>
    public (ModelSystem Model, double Factor, double From, double To)? Knot { get; init; }
}

/// <summary>A model at its baselines, and after it its derivative s along each of some changes: s' = ∂f/∂x·s + ∂f/∂p·dp.</summary>
/// <param name="plain">The system to differentiate.</param>
/// <param name="changes">The directions; there may be none.</param>
/// <param name="restarts">For each count of a flow, the ascending times at which it starts from 0 again; or nothing.</param>
internal sealed class TangentSystem(ModelSystem plain, Change[] changes, double[][] restarts)
    : OdeSystem((1 + changes.Length) * plain.Size, plain.End)
{
    private readonly Kernels kernels = plain.Kernels;
    private readonly int n = plain.Kernels.StateCount, width = plain.Size;
    private readonly int parameters = plain.Kernels.Info.Parameters.Size, baseline = plain.Kernels.Info.Slots.Baseline;
    private readonly double[] moved = new double[plain.Size];
    private readonly double[]? breaks = restarts is []
        ? null
        : TimeGrid.Ascending([.. plain.Breaks, .. restarts.SelectMany(times => times).Where(t => t > 0)]);

    /// <summary>The length of each block: the model, and then its derivative along each change.</summary>
    public int Width => width;

    public override ReadOnlySpan<double> Breaks => breaks is null ? plain.Breaks : breaks;

    public override bool HasStateConditions => plain.HasStateConditions;

    public override double LongestStep => plain.LongestStep;

    public override Band? Band => plain.Band is { } band
        ? band.Followed(Enumerable.Range(1, changes.Length).SelectMany(block => band.Order.Select(i => (block * width) + i)))
        : null;

    public override double[] InitialState()
    {
        double[] x = new double[Size];
        kernels.Initial.CopyTo(x);
        for (int d = 0; d < changes.Length; d++)
        {
            changes[d].Settings.AsSpan(kernels.Info.Slots.Initial, n).CopyTo(Block(x, d));
        }

        return x;
    }

    /// <summary>A compartment or an output from the whole vector: its value in block 0, and its derivatives in the others.</summary>
    public double Read(int block, Observable observable, double t, ReadOnlySpan<double> x)
    {
        if (observable.Source == Source.State)
        {
            return observable.In(x[(block * width)..]);
        }

        if (block == 0)
        {
            return ValueIn(plain, observable, t, x);
        }

        double slope = 0;
        plain.Readout.ReadTangents([observable], t, x[..n], Along(block - 1, x), new(ref slope));
        return changes[block - 1].Knot is { } knot
            ? slope + (knot.Factor * (ValueIn(knot.Model, observable, t, x) - ValueIn(plain, observable, t, x)))
            : slope;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Rhs(double t, ReadOnlySpan<double> x, Span<double> dx)
    {
        plain.Rhs(t, x[..width], dx[..width]);
        for (int d = 0; d < changes.Length; d++)
        {
            Span<double> ds = Block(dx, d);
            Direction direction = Along(d, x);
            kernels.RhsTangent(t, x[..n], kernels.Baseline, direction, ds[..n]);
            if (width > n)
            {
                plain.Readout.ReadTangents(plain.Integrands, t, x[..n], direction, ds[n..]);
            }

            // Generated code has no derivative in an input, so a difference gives that term.
            if (changes[d].Knot is { } knot && t >= knot.From && t <= knot.To)
            {
                knot.Model.Rhs(t, x[..width], moved);
                Vectors.AddScaled(moved, moved, -1, dx[..width]);
                Vectors.AddScaled(ds, ds, knot.Factor, moved);
            }
        }
    }

    /// <summary>Without second derivatives: the model does not depend on s, so Newton's iteration settles s a round later.</summary>
    public override void Tangent(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> change, Span<double> result)
    {
        for (int start = 0; start < Size; start += width)
        {
            plain.Tangent(t, x[..width], change.Slice(start, width), result.Slice(start, width));
        }
    }

    public override bool Jump(double t, Span<double> x)
    {
        Event? due = plain.Timeline.EventAt(t);
        for (int d = 0; due is not null && d < changes.Length; d++)
        {
            x[..n].CopyTo(moved);
            due.Tangent(t, moved.AsSpan(0, n), Along(d, x), Block(x, d)[..n]);
        }

        due?.Jump(t, x[..n]);
        for (int count = 0; count < restarts.Length; count++)
        {
            for (int i = Array.BinarySearch(restarts[count], t) >= 0 ? n + count : Size; i < Size; i += width)
            {
                x[i] = 0;
            }
        }

        return due is not null;
    }

    public override string NameOf(int component) => plain.NameOf(component % width);

    public override SolverException NotFinite(double t, ReadOnlySpan<double> x, int component) =>
        component < width ? plain.NotFinite(t, x, component) : base.NotFinite(t, x, component);

    private double ValueIn(ModelSystem model, Observable observable, double t, ReadOnlySpan<double> x)
    {
        double value = 0;
        model.Readout.Read([observable], t, x[..n], kernels.Baseline, new(ref value));
        return value;
    }

    private Span<double> Block(Span<double> x, int d) => x.Slice((d + 1) * width, width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Direction Along(int d, ReadOnlySpan<double> x) => new(
        0, x.Slice((d + 1) * width, n), changes[d].Settings.AsSpan(baseline, kernels.ControlCount),
            changes[d].Settings.AsSpan(0, parameters));
}
