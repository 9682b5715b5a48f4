using EpiDsl.Numerics;

namespace EpiDsl.Control.Projected;

/// <summary>
/// The wishes of an iterate as a step sees them: which are held on a bound, which supplies are used in full, and so in which directions
/// the others are free to move. Vectors are laid out as the wishes, or are <em>short</em>, with the free ones alone.
/// </summary>
internal sealed class Face
{
    /// <summary>How far outside its bound a held wish is put, in ranges, so that the free ones take up any change of a cut.</summary>
    private const double Hold = 1;

    /// <summary>
    /// How far all wishes for a full supply are raised, in ranges: enough to reach held ones, if the free cannot use it all.
    /// </summary>
    private const double Fill = 2.5;

    /// <summary>No control counts as drawing, or as mattering, less than this share of what it does on average.</summary>
    private const double Faint = 1e-3;

    private readonly Allocation allocation;
    private readonly Supplies supplies;
    private readonly int m;
    private readonly int[] unsupplied, free;
    private readonly double[] origin, offsets, draws, least, most, metric;

    /// <summary>The stretch of a short vector that each full supply of each block has.</summary>
    private readonly List<(int From, int To)> shared = [];
    private readonly double[] shortDraws, shortYields;

    public Face(Allocation allocation)
    {
        (this.allocation, supplies, m) = (allocation, allocation.Supplies, allocation.Supplies.Lower.Length);
        int size = allocation.Scheme.Wishes.Length;
        unsupplied = [.. allocation.Formulation.Free.Where(i => supplies.Yields[i] == 0)];
        (origin, offsets, draws, metric) = ([.. allocation.Scheme.Wishes], new double[size], new double[size], new double[size]);
        (Means, Gradient, free) = (new double[size], new double[size], new int[size]);
        (least, most, shortDraws, shortYields) = (new double[m], new double[m], new double[size], new double[size]);
        Read();
        MeasureMetric();
        Read();
    }

    /// <summary>The mean of each control over its block.</summary>
    public double[] Means { get; }

    public double[] Gradient { get; }

    public int Count { get; private set; }

    /// <summary>The wishes that are free.</summary>
    public ReadOnlySpan<int> Free => free.AsSpan(0, Count);

    /// <summary>A step for each unit of gradient, such that a typical gradient moves a control by about its range.</summary>
    public ReadOnlySpan<double> Metric => metric;

    /// <summary>Takes the iterate that was last evaluated.</summary>
    public void Read()
    {
        allocation.Differentiate();
        allocation.Scheme.Gradient.CopyTo(Gradient, 0);
        Array.Clear(Means);
        Array.Clear(draws);
        shared.Clear();
        Count = 0;
        for (int block = 0, from = 0, to = 0; block < allocation.Starts.Length; block++, from = to)
        {
            while (to < allocation.Swept.Times.Length && allocation.Scheme.BlockOf(to / Allocation.Stages) == block)
            {
                to += Allocation.Stages;
            }

            Average(block, from, to);
            Sort(block, unsupplied, 0, 0, isFull: false);
            for (int j = 0; j < supplies.All.Length; j++)
            {
                ReadSupply(block, j, from, to);
            }
        }
    }

    /// <summary>The short form of a change of controls, without the part that would change the use of a full supply.</summary>
    public void ShortenStep(double[] step, Span<double> result) => Shorten(step, result, shortDraws, shortYields);

    /// <summary>The short form of a gradient, without the part that a price explains.</summary>
    public void ShortenGradient(double[] gradient, Span<double> result) => Shorten(gradient, result, shortYields, shortDraws);

    /// <summary>
    /// Sets the wishes a share of the way along a short direction. Held ones go down the gradient, by a length of its own.
    /// </summary>
    public void Move(ReadOnlySpan<double> direction, double share, double length)
    {
        double[] wishes = allocation.Scheme.Wishes;
        for (int at = 0; at < wishes.Length; at++)
        {
            wishes[at] = Moved(at, -share * length * metric[at] * Gradient[at]);
        }

        for (int f = 0; f < Count; f++)
        {
            wishes[free[f]] = Moved(free[f], share * direction[f]);
        }
    }

    /// <summary>A wish that is rationed moves by a range at most, or else the cuts would grow without end.</summary>
    private double Moved(int at, double step) =>
        origin[at] + offsets[at] + (Math.Abs(supplies.Yields[at % m]) is > 0 and var range ? Math.Clamp(step, -range, range) : step);

    private void Shorten(double[] vector, Span<double> result, double[] measure, double[] remedy)
    {
        for (int f = 0; f < Count; f++)
        {
            result[f] = vector[free[f]];
        }

        foreach ((int from, int to) in shared)
        {
            (double amount, double unit) = (0, 0);
            for (int f = from; f < to; f++)
            {
                (amount, unit) = (amount + (measure[f] * result[f]), unit + (measure[f] * remedy[f]));
            }

            for (int f = from; f < to && unit > 0; f++)
            {
                result[f] -= amount / unit * remedy[f];
            }
        }
    }

    private void Average(int block, int from, int to)
    {
        Span<double> means = Means.AsSpan(block * m, m), drawn = draws.AsSpan(block * m, m);
        Array.Fill(least, double.PositiveInfinity);
        Array.Fill(most, double.NegativeInfinity);
        for (int stage = from; stage < to; stage++)
        {
            ReadOnlySpan<double> u = allocation.Swept.ControlsAt(stage);
            double share = allocation.Duration(stage) / allocation.Length(block);
            Vectors.AddScaled(means, means, share, u);
            Vectors.AddScaled(drawn, drawn, share, allocation.Scheme.DrawsAt(stage));
            for (int i = 0; i < u.Length; i++)
            {
                (least[i], most[i]) = (double.MinNative(least[i], u[i]), double.MaxNative(most[i], u[i]));
            }
        }
    }

    private void ReadSupply(int block, int j, int from, int to)
    {
        (Direct.Limit limit, int[] controls) = supplies.All[j];
        (double leastCut, double mostCut) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int stage = from; stage < to; stage++)
        {
            double cut = allocation.Scheme.CutsAt(stage)[j];
            (leastCut, mostCut) = (Math.Min(leastCut, cut), Math.Max(mostCut, cut));
        }

        // A supply with a price below 0 is better left partly unused.
        double price = allocation.Scheme.Prices[(block * supplies.All.Length) + j];
        foreach (int i in price < 0 && !limit.IsEquality ? controls : [])
        {
            Gradient[(block * m) + i] -= price * draws[(block * m) + i];
        }

        Sort(block, controls, leastCut, mostCut - leastCut, isFull: limit.IsEquality || (leastCut > 0 && price > 0));
    }

    /// <summary>Brings wishes as near their bounds as leaves the controls the same, and lists those that are free.</summary>
    private void Sort(int block, int[] controls, double cut, double spread, bool isFull)
    {
        int first = Count;
        foreach (int i in controls)
        {
            int at = (block * m) + i;
            (double yield, double lower, double upper) = (supplies.Yields[i], supplies.Lower[i], supplies.Upper[i]);
            double wish = allocation.Scheme.Wishes[at] - (cut * yield), slack = spread * yield;
            origin[at] = Math.Clamp(wish, lower + Math.Min(slack, 0), upper + Math.Max(slack, 0));
            double outward = Gradient[at] > 0 && most[i] <= lower ? -1 : Gradient[at] < 0 && least[i] >= upper ? 1 : 0;
            double firmness = Hold * (1 + Math.Min(1, Math.Abs(metric[at] * Gradient[at]) / supplies.Ranges[i]));
            offsets[at] = (isFull ? Fill * yield : 0) + (outward * firmness * supplies.Ranges[i]);
            if (!(Gradient[at] > 0 && least[i] <= lower) && !(Gradient[at] < 0 && most[i] >= upper))
            {
                (free[Count], shortDraws[Count], shortYields[Count]) = (at, draws[at], yield);
                Count++;
            }
        }

        if (isFull)
        {
            shared.Add((first, Count));
        }
    }

    /// <summary>Controls that share a supply are compared by what they gain for each unit that they draw.</summary>
    private void MeasureMetric()
    {
        int blocks = allocation.Starts.Length;
        double end = allocation.Swept.Nodes[^1].Time, floor = Faint * allocation.Swept.Magnitude / m;
        double[] sizes = new double[m], drawn = new double[m], slopes = new double[m], curvatures = new double[m];
        for (int block = 0; block < blocks; block++)
        {
            (double t, double length) = (allocation.Starts[block], allocation.Length(block));
            int stage = allocation.Swept.States.Locate(t).Interval * Allocation.Stages;
            allocation.Formulation.Kernels.ControlCoefficients(
                allocation.Swept.Times[stage], allocation.Swept.StateAt(stage), allocation.Swept.CostateAt(stage), slopes, curvatures);
            for (int i = 0; i < m; i++)
            {
                sizes[i] += Math.Abs(Gradient[(block * m) + i]) + (length * Math.Abs(curvatures[i]) * supplies.Ranges[i]);
                drawn[i] += length * Math.Abs(draws[(block * m) + i]);
            }
        }

        foreach (int i in unsupplied)
        {
            Set(i, _ => Math.Max(sizes[i], floor / supplies.Ranges[i]) / end);
        }

        foreach ((int j, (Direct.Limit limit, int[] controls)) in supplies.All.Index())
        {
            double usual = Math.Max(controls.Average(i => drawn[i]), Faint * limit.Scale * end / controls.Sum(i => supplies.Ranges[i]));
            double price = Math.Abs(allocation.Scheme.Prices.Where((_, at) => at % supplies.All.Length == j).Sum()) / end;
            double worth = price + (controls.Average(i => Math.Max(sizes[i], floor / supplies.Ranges[i])) / usual);
            Array.ForEach(controls, i => Set(i, at => worth * Math.Max(Math.Abs(draws[at]), Faint * usual / end)));
        }

        void Set(int i, Func<int, double> typical)
        {
            for (int block = 0, at = i; block < blocks; block++, at += m)
            {
                metric[at] = typical(at) > 0 ? supplies.Ranges[i] / (allocation.Length(block) * typical(at)) : 0;
            }
        }
    }
}
