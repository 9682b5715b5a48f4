namespace EpiDsl.Generator.Algebra;

internal enum Op
{
    Constant,
    Leaf,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,

    /// <summary>A·B + C. Only lowering makes it.</summary>
    MultiplyAdd,

    /// <summary>C − A·B, likewise.</summary>
    NegatedMultiplyAdd,
    Call,
    Abs,
    Min,
    Max,

    /// <summary>B if the condition A holds, else C. What is not chosen has no effect, even if it is NaN.</summary>
    Select,

    /// <summary>The sum of A over <see cref="Node.Bound"/>.</summary>
    Sum,

    // The conditions.
    True,
    False,
    Not,
    And,
    Or,

    /// <summary>Whether the size A of a group, and its part B, are both 0.</summary>
    Empty,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
}

/// <summary>Which of a quantity's numbers a leaf reads.</summary>
internal enum Role
{
    /// <summary>Stands for an expression whose error has been reported.</summary>
    Invalid,
    Pi,

    /// <summary>The position of a group, as a number.</summary>
    Position,
    Parameter,
    Table,
    Lower,
    Upper,

    /// <summary>1 if a time series replaces the input, else 0.</summary>
    HasSeries,
    Time,
    Input,
    Series,
    SeriesSlope,
    State,
    Control,
    Costate,

    /// <summary>The weight of a functional in a gradient.</summary>
    Weight,
    TimeChange,
    StateChange,
    ControlChange,
    ParameterChange,
}

/// <summary>What an expression varies with.</summary>
[Flags]
internal enum Dependence
{
    None = 0,
    Setting = 1,
    Time = 2,
    Input = 4,
    State = 8,
    Control = 16,

    /// <summary>A costate, a weight or a direction.</summary>
    Multiplier = 32,
    Invalid = 64,
    Any = 127,
}
