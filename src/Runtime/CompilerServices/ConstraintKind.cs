using System.ComponentModel;

namespace EpiDsl.CompilerServices;

/// <summary>How a constraint's value must compare with its limit. A total is an integral plus a final value.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum ConstraintKind
{
    /// <summary>The running part is at most the limit, at all times.</summary>
    AlwaysAtMost,

    /// <summary>The running part is at least the limit, at all times.</summary>
    AlwaysAtLeast,

    /// <summary>The total is at most the limit.</summary>
    TotalAtMost,

    /// <summary>The total is at least the limit.</summary>
    TotalAtLeast,

    /// <summary>The total equals the limit.</summary>
    TotalEquals,

    /// <summary>The running part equals the limit, at all times.</summary>
    AlwaysEquals,

    /// <summary>The greatest value of the running part is a term of the objective, with the limit as its weight.</summary>
    Peak,
}
