using EpiDsl.CompilerServices;

namespace EpiDsl;

/// <summary>How one constraint fares under some controls.</summary>
public sealed class ConstraintOutcome
{
    internal ConstraintOutcome(Kernels kernels, int constraint, double value, double? multiplier)
    {
        (Name, Value, Limit) = (kernels.Info.Constraints.NameAt(constraint), value, kernels.Limits[constraint]);
        Limit = kernels.Info.Constraints.QuantityAt(constraint).Constraint == ConstraintKind.Peak ? value : Limit;
        Multiplier = multiplier == 0 ? 0 : multiplier;
        Violation = kernels.Info.Constraints.QuantityAt(constraint).Constraint switch
        {
            ConstraintKind.AlwaysAtMost or ConstraintKind.TotalAtMost => Math.Max(0, Value - Limit),
            ConstraintKind.AlwaysAtLeast or ConstraintKind.TotalAtLeast => Math.Max(0, Limit - Value),
            _ => Math.Abs(Value - Limit),
        };
    }

    /// <summary>The constraint as it was declared, with its group if it has one.</summary>
    public string Name { get; }

    /// <summary>Its left side; for a constraint at all times, the worst over time.</summary>
    public double Value { get; }

    /// <summary>Its right side; for a peak in the objective, that peak.</summary>
    public double Limit { get; }

    /// <summary>By how much the value is on the wrong side of the limit; 0 if it is not.</summary>
    public double Violation { get; }

    /// <summary>What raising the limit by one would add to the optimal objective. Null where there is no optimum.</summary>
    public double? Multiplier { get; }

    /// <summary>Whether the violation is more than the solvers allow themselves.</summary>
    internal bool IsBroken => Violation > 1e-6 * Math.Max(Math.Abs(Limit), 1e-3);

    internal static bool IsAtAllTimes(ModelInfo info, int constraint) =>
        new Control.Direct.Limit(constraint, info.Constraints.QuantityAt(constraint).Constraint, 0).HoldsAlways;
}
