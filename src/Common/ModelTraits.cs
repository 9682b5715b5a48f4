#if GENERATOR
namespace EpiDsl.Generator;
#else
namespace EpiDsl.CompilerServices;
#endif

/// <summary>What the generator found out about a model, so that solvers need not probe for it.</summary>
[Flags]
#if GENERATOR
internal enum ModelTraits
#else
[System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]
public enum ModelTraits
#endif
{
    /// <summary>None of the others.</summary>
    None = 0,

    /// <summary>It declares <c>Minimize</c>.</summary>
    Minimizes = 1,

    /// <summary>It declares <c>Maximize</c>; the kernels hold the negated objective.</summary>
    Maximizes = 2,

    /// <summary>It declares a default end time.</summary>
    HasHorizon = 4,

    /// <summary>It declares <c>FreeHorizon</c>.</summary>
    FreeHorizon = 8,

    /// <summary>It declares <c>Diffusion</c>.</summary>
    Diffuses = 16,

    /// <summary>The right-hand side uses <c>t</c>, other than through a time series.</summary>
    RatesUseTime = 32,

    /// <summary>The objective's or a constraint's running part uses <c>t</c>, other than through a time series.</summary>
    CostsUseTime = 64,

    /// <summary>Some switch is not a straight line in <c>t</c>, so it may change sign many times.</summary>
    CurvedSwitches = 128,

    /// <summary>A rate or a running cost has an <c>if</c> on the state, where it may jump at a time not known in advance.</summary>
    StateConditions = 256,

    /// <summary>It describes its routes, populations and sparsity. Code that release 1.0.0 generated does not.</summary>
    Described = 512,

    /// <summary>Some terms of its <c>Derivative</c> equations are new infections.</summary>
    InfectionTerms = 1024,

    /// <summary>It can give the rate of one group of one flow, and say which states each reads.</summary>
    Propensities = 2048,
}
