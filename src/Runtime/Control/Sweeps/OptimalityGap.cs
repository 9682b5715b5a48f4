using System.Numerics;
using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;

namespace EpiDsl.Control.Sweeps;

/// <summary>Compares the controls of a trajectory with those that minimise its Hamiltonian.</summary>
internal sealed class OptimalityGap
{
    private readonly Trajectory trajectory;
    private readonly double[] weights, lower, upper;
    private readonly bool isNumeric;
    private bool isScaled;

    public OptimalityGap(Trajectory trajectory)
    {
        this.trajectory = trajectory;
        int length = trajectory.Controls.Length;
        (weights, lower, upper) = (new double[length], new double[length], new double[length]);
        (Law, Metric) = (new double[length], new double[length]);
        isNumeric = trajectory.Kernels.Info.Controls.Any(control => control.Law == ControlLawKind.Numeric);
        ReadOnlySpan<double> least = trajectory.Kernels.Lower, greatest = trajectory.Kernels.Upper;
        for (int step = 0, at = 0; step < trajectory.Steps; step++)
        {
            foreach (double weight in trajectory.Scheme.Tableau.Weights)
            {
                for (int j = 0; j < least.Length; j++, at++)
                {
                    (weights[at], lower[at], upper[at]) = (weight * trajectory.Width(step), least[j], greatest[j]);
                }
            }
        }
    }

    /// <summary>The controls that minimise H.</summary>
    public double[] Law { get; }

    /// <summary>The weights of a norm over time in which each control counts by its own size.</summary>
    public double[] Metric { get; }

    /// <summary>The integral of H(u) − min H, which bounds what a convex problem has still to gain.</summary>
    public double Gap { get; private set; }

    /// <summary>The norm of law − u, relative to that of the controls.</summary>
    public double Residual { get; private set; }

    /// <summary>Finds the law and the gap from the present states and costates.</summary>
    public void ApplyLaw() => Gap = isNumeric ? ApplyNumericLaw() : ApplyClosedLaw();

    /// <summary>Writes law − u, and finds the residual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compare(Span<double> difference)
    {
        if (!isScaled)
        {
            Scale();
        }

        Span<Vector<double>> u = Lanes.Of(trajectory.Controls), law = Lanes.Of(Law), metric = Lanes.Of(Metric), r = Lanes.Of(difference);
        Vector<double> distance = default, size = default;
        for (int i = 0; i < u.Length; i++)
        {
            r[i] = law[i] - u[i];
            distance += metric[i] * r[i] * r[i];
            size += metric[i] * Vector.MaxNative(u[i] * u[i], law[i] * law[i]);
        }

        Residual = Vector.Sum(distance) is var squared && squared == 0 ? 0 : Math.Sqrt(squared / Vector.Sum(size));
    }

    /// <summary>Whether some quadratic control has an effect, yet a weight that is nowhere above 0.</summary>
    public bool HasBangBangControl()
    {
        Kernels kernels = trajectory.Kernels;
        for (int j = 0, m = kernels.ControlCount; j < m; j++)
        {
            (bool isConvex, bool matters) = (lower[j] == upper[j], false);
            for (int at = j; !isConvex && at < trajectory.Times.Length * m; at += m)
            {
                (isConvex, matters) = (trajectory.Curvatures[at] > 0, matters || trajectory.Slopes[at] != 0 || trajectory.Curvatures[at] < 0);
            }

            if (matters && !isConvex)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Brings the trajectory's controls within their bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clamp()
    {
        Span<Vector<double>> u = Lanes.Of(trajectory.Controls), least = Lanes.Of(lower), greatest = Lanes.Of(upper);
        for (int i = 0; i < u.Length; i++)
        {
            u[i] = Lanes.Clamp(u[i], least[i], greatest[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ApplyClosedLaw()
    {
        Span<Vector<double>> u = Lanes.Of(trajectory.Controls), law = Lanes.Of(Law), weight = Lanes.Of(weights);
        Span<Vector<double>> slope = Lanes.Of(trajectory.Slopes), curvature = Lanes.Of(trajectory.Curvatures);
        Span<Vector<double>> least = Lanes.Of(lower), greatest = Lanes.Of(upper);
        Vector<double> gap = default;
        for (int i = 0; i < u.Length; i++)
        {
            if (Vector.GreaterThanAll(curvature[i], Vector<double>.Zero))
            {
                law[i] = Lanes.Clamp(-slope[i] / curvature[i], least[i], greatest[i]);
            }
            else
            {
                for (int at = i * Vector<double>.Count; at < (i + 1) * Vector<double>.Count; at++)
                {
                    Law[at] = ControlLaw.Quadratic(trajectory.Slopes[at], trajectory.Curvatures[at], lower[at], upper[at]);
                }
            }

            gap += weight[i] * (u[i] - law[i]) * (slope[i] + (0.5 * curvature[i] * (u[i] + law[i])));
        }

        return Vector.Sum(gap);
    }

    private double ApplyNumericLaw()
    {
        Kernels kernels = trajectory.Kernels;
        double gap = 0;
        for (int point = 0, m = kernels.ControlCount; point < trajectory.Times.Length; point++)
        {
            double t = trajectory.Times[point];
            Span<double> x = trajectory.States.Stage(point), λ = trajectory.Costates.Stage(point), law = Law.AsSpan(point * m, m);
            kernels.OptimalControl(t, x, λ, law);
            gap += weights[point * m] * (kernels.Hamiltonian(t, x, trajectory.ControlsAt(point), λ) - kernels.Hamiltonian(t, x, law, λ));
        }

        return gap;
    }

    private void Scale()
    {
        int m = trajectory.Kernels.ControlCount, length = trajectory.Times.Length * m;
        for (int j = 0; j < m; j++)
        {
            double size = 1e-3 * Math.Min(1, upper[j] - lower[j]);
            for (int at = j; at < length; at += m)
            {
                size = double.MaxNative(size, double.MaxNative(Math.Abs(trajectory.Controls[at]), Math.Abs(Law[at])));
            }

            double scale = upper[j] > lower[j] ? 1 / (size * size) : 0;
            for (int at = j; at < length; at += m)
            {
                Metric[at] = scale * weights[at];
            }
        }

        isScaled = true;
    }
}
