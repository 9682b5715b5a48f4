using System.Runtime.CompilerServices;
using EpiDsl.CompilerServices;
using EpiDsl.Integration;

namespace EpiDsl.Fitting;

/// <summary>A model at its baseline controls. Its vector is the compartments, and then a running count of each observed flow.</summary>
internal class ObservedSystem : OdeSystem
{
    private readonly Observable[] flows;
    private readonly double[] outputs;
    private readonly double[] unit;
    private readonly double[] column;

    public ObservedSystem(ModelSystem model, IReadOnlyList<Observable> series)
        : this(model, series, copies: 1)
    {
    }

    protected ObservedSystem(ModelSystem model, IReadOnlyList<Observable> series, int copies)
        : base(copies * (model.Size + series.Count(observable => observable.Kind == ObservableKind.Flow)))
    {
        (Model, Series, Kernels) = (model, series, model.Kernels);
        flows = [.. series.Where(observable => observable.Kind == ObservableKind.Flow)];
        (outputs, unit, column) = (new double[Kernels.Info.Outputs.Size], new double[model.Size], new double[Width]);
    }

    public ModelSystem Model { get; }

    public Kernels Kernels { get; }

    public IReadOnlyList<Observable> Series { get; }

    /// <summary>The number of compartments and counts.</summary>
    public int Width => Model.Size + flows.Length;

    /// <summary>Where the part of the vector starts that is read as the result.</summary>
    public int ResultOffset => Size - Width;

    public override ReadOnlySpan<double> Breaks => Model.Breaks;

    public override bool HasStateConditions => Model.HasStateConditions;

    public override double LongestStep => Model.LongestStep;

    public virtual double[] InitialState()
    {
        double[] x = new double[Size];
        Kernels.Initial.CopyTo(x);
        return x;
    }

    /// <summary>The value of a let, from the whole vector.</summary>
    public virtual double Let(Observable let, double t, ReadOnlySpan<double> x)
    {
        Kernels.Outputs(t, x[..Model.Size], Kernels.Baseline, outputs);
        return let.SumOf(outputs);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Rhs(double t, ReadOnlySpan<double> x, Span<double> dx)
    {
        int n = Model.Size;
        Kernels.Rhs(t, x[..n], Kernels.Baseline, dx[..n]);
        if (flows.Length > 0)
        {
            Kernels.Outputs(t, x[..n], Kernels.Baseline, outputs);
            SumFlows(dx[n..]);
        }
    }

    public override void Jacobian(double t, ReadOnlySpan<double> x, Span<double> jacobian)
    {
        jacobian.Clear();
        for (int j = 0; j < unit.Length; j++)
        {
            unit[j] = 1;
            Tangent(t, x, Kernels.AlongState(unit), column);
            unit[j] = 0;
            for (int copy = 0; copy < Size; copy += Width)
            {
                for (int i = 0; i < column.Length; i++)
                {
                    jacobian[((copy + i) * Size) + copy + j] = column[i];
                }
            }
        }
    }

    public override bool Jump(double t, Span<double> x) => Model.Jump(t, x);

    public override string NameOf(int component) =>
        component % Width is var i && i < Model.Size ? Model.NameOf(i) : flows[i - Model.Size].Name;

    public override SolverException NotFinite(double t, ReadOnlySpan<double> x, int component) =>
        component < Model.Size ? Model.NotFinite(t, x, component) : base.NotFinite(t, x, component);

    /// <summary>The derivative, in a direction, of the rates of the compartments and the counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void Tangent(double t, ReadOnlySpan<double> x, in Direction direction, Span<double> result)
    {
        int n = Model.Size;
        Kernels.RhsTangent(t, x[..n], Kernels.Baseline, direction, result[..n]);
        if (flows.Length > 0)
        {
            OutputsTangent(t, x, direction);
            SumFlows(result[n..]);
        }
    }

    protected ReadOnlySpan<double> OutputsTangent(double t, ReadOnlySpan<double> x, in Direction direction)
    {
        Kernels.OutputsTangent(t, x[..Model.Size], Kernels.Baseline, direction, outputs);
        return outputs;
    }

    private void SumFlows(Span<double> rates)
    {
        for (int flow = 0; flow < flows.Length; flow++)
        {
            rates[flow] = flows[flow].SumOf(outputs);
        }
    }
}
