using EpiDsl.Generator.Algebra;

namespace EpiDsl.Tool.Derivations;

/// <summary>The model at one set of values, with its numerical analysis. No formula is shown that a witness contradicts.</summary>
internal sealed record Witness(Model Model, ModelAnalysis Analysis)
{
    private const int Starts = 24;

    public NextGenerationMatrix Matrix => Analysis.NextGeneration!;

    public IEnumerable<Equilibrium> Endemic => Analysis.Equilibria.Where(state => state.Kind == EquilibriumKind.Endemic);

    /// <summary>The present values, some near them, some further off, and some at which each strain is above its threshold.</summary>
    /// <param name="present">The model as it is.</param>
    /// <param name="free">The parameters to change; those declared in terms of them follow.</param>
    /// <param name="options">The user's choices.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Witness[] Around(Witness present, string[] free, AnalysisOptions options, CancellationToken cancellation)
    {
        var random = new Random(1);
        Witness? near = Moved(0.002), far = Moved(0.15);
        IEnumerable<Witness?> raised =
            from strain in near?.Analysis.Strains.Take(3) ?? []
            let rate = strain.Sensitivity.Where(index => index.Value > 0.01 && free.Contains(index.Key))
                .OrderByDescending(index => Math.Round(index.Value, 6)).FirstOrDefault()
            where rate.Key is not null && strain.ReproductionNumber < 1.5
            from target in (double[])[2, 3.5]
            select Moved(0.05, rate.Key, Math.Pow(target / strain.ReproductionNumber, 1 / rate.Value));
        return [present, .. new[] { near, far }.Concat(raised).OfType<Witness>()];

        // Values only fall, so that a share stays one.
        Witness? Moved(double spread, string? rate = null, double factor = 1)
        {
            Model model = present.Model.Clone();
            Array.ForEach(free, name =>
                model.Set(name, model.Get(name) * (1 - (spread * random.NextDouble())) * (name == rate ? factor : 1)));
            try
            {
                ModelAnalysis analysis = model.Analyze(options with { Starts = Starts, Indices = null }, null, cancellation);
                return analysis is { NextGeneration: not null, Equilibria: [{ Kind: EquilibriumKind.DiseaseFree }, ..] }
                    && analysis.Strains.Count == present.Analysis.Strains.Count ? new(model, analysis) : null;
            }
            catch (Exception failure) when (failure is ModelException or SolverException)
            {
                return null;
            }
        }
    }

    /// <summary>The numerical analysis is good to about a tenth of this.</summary>
    public static bool Agree(double formula, double number, double scale = 0) =>
        Math.Abs(formula - number) <= 1e-6 * Math.Max(Math.Abs(number), scale);

    /// <summary>A parameter, a control at its baseline, or a compartment at the disease-free state.</summary>
    public double Value(Node leaf) => leaf.Role switch
    {
        Role.State => Matrix.DiseaseFreeState[WrittenOut.Position(leaf)],
        Role.Parameter => Model.Get(Model.Info.Parameters.NameAt(WrittenOut.Position(leaf))),
        Role.Control => Model.BaselineControls[WrittenOut.Position(leaf)],
        Role.Pi => Math.PI,
        _ => double.NaN,
    };
}
