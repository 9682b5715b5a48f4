namespace EpiDsl;

/// <summary>How the transitions of a stochastic run are drawn.</summary>
public enum StochasticMethod
{
    /// <summary>Leaps where one leap holds a hundred transitions or more, and is exact elsewhere.</summary>
    Auto,

    /// <summary>One transition at a time.</summary>
    Exact,

    /// <summary>Leaps wherever that is any faster.</summary>
    Leap,
}
