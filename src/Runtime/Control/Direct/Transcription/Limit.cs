using EpiDsl.CompilerServices;

namespace EpiDsl.Control.Direct;

/// <summary>One number of a declared constraint.</summary>
/// <param name="Index">Its position in <see cref="ModelInfo.Constraints"/>.</param>
/// <param name="Kind">How its value must compare with the limit.</param>
/// <param name="Value">The limit.</param>
internal sealed record Limit(int Index, ConstraintKind Kind, double Value)
{
    /// <summary>Its position among the kernels' functionals.</summary>
    public int Functional => Index + 1;

    /// <summary>Its position among the constraints that hold always, or among the totals.</summary>
    public int Rank { get; set; }

    /// <summary>Whether it holds always, and a control appears in it.</summary>
    public bool IsMixed { get; set; }

    public bool HoldsAlways => Kind is not (ConstraintKind.TotalAtMost or ConstraintKind.TotalAtLeast or ConstraintKind.TotalEquals);

    /// <summary>Whether it is no limit, but a peak in the objective. Its excess is then its value.</summary>
    public bool IsPeak => Kind is ConstraintKind.Peak;

    /// <summary>Of a peak in the minimised objective.</summary>
    public double Weight { get; private init; }

    public bool IsEquality => Kind is ConstraintKind.TotalEquals or ConstraintKind.AlwaysEquals;

    /// <summary>The derivative of <see cref="Excess"/>.</summary>
    public double Sign => Kind is ConstraintKind.AlwaysAtLeast or ConstraintKind.TotalAtLeast ? -1 : 1;

    /// <summary>How far the first guesses lie from the limit, and at least its own size.</summary>
    public double Reach { get; set; } = Math.Abs(Value);

    /// <summary>What a violation is measured against.</summary>
    public double Scale => Value != 0 ? Math.Abs(Value) : Reach;

    public static Limit[] AllOf(Kernels kernels) =>
        [.. kernels.Limits.ToArray().Select((value, i) => kernels.Info.Constraints.QuantityAt(i).Constraint switch
        {
            ConstraintKind.Peak => new Limit(i, ConstraintKind.Peak, 0) { Weight = value },
            ConstraintKind kind => new Limit(i, kind, value),
        })];

    /// <summary>How far a value lies on the wrong side; negative on the right side.</summary>
    public double Excess(double value) => Sign * (value - Value);

    public double Violation(double excess) => IsEquality ? Math.Abs(excess) : Math.Max(excess, 0);
}
