using System.Runtime.Intrinsics;

namespace EpiDsl.Solving;

/// <summary>
/// Radau IIA with five stages. If zₛ is the change of the state at stage s, the method is A⁻¹z = h f(x + z). The eigenvectors of A⁻¹
/// split that into one real system and two complex ones, whose unknowns w stand in three lanes of a hardware vector.
/// </summary>
internal static class RadauTableau
{
    /// <summary>The time of each stage, as a share of the step: the zeros of P₅(2c − 1) − P₄(2c − 1), with Legendre's P.</summary>
    public static readonly double[] C = [0.05710419611451768, 0.2768430136381238, 0.5835904323689168, 0.8602401356562195, 1];

    /// <summary>The eigenvalues of A⁻¹, one of each conjugate pair. The spare lane only has to be regular.</summary>
    public static readonly ComplexLanes Eigenvalues = new(
        Vector256.Create(6.2867047517292765, 5.70095329867179, 3.655694325463572, 6.2867047517292765),
        Vector256.Create(0, 3.2102656003085497, 6.543736899360077, 0));

    /// <summary>w = Σ ToModes[s]·zₛ.</summary>
    public static readonly ComplexLanes[] ToModes =
    [
        new(
            Vector256.Create(27.697693775684087, -33.041880213519, 5.344186437834912, 0),
            Vector256.Create(0, -8.611443979875292, 3.748059807439805, 0)),
        new(
            Vector256.Create(12.783337911304406, -17.376953479063566, 4.593615567759161, 0),
            Vector256.Create(0, 9.699991409528808, -3.984965736343885, 0)),
        new(
            Vector256.Create(3.20848938671343, -0.17212906325400548, -3.0363603234594243, 0),
            Vector256.Create(0, 1.9147286396968743, -1.0444156416080188, 0)),
        new(
            Vector256.Create(-0.9514904122489162, -0.09916977798254265, 1.050660190231459, 0),
            Vector256.Create(0, 2.41869200608494, 1.1840985681379486, 0)),
        new(
            Vector256.Create(0.7415504960259895, 0.5312281158383066, -0.27277861186429625, 0),
            Vector256.Create(0, -1.0474634879353375, -0.44991777015678036, 0)),
    ];

    /// <summary>What Re w₀, Re w₁, Re w₂, Im w₁ and Im w₂ each add to z₁ to z₄. The sum of the real parts is z₅.</summary>
    public static readonly Vector256<double>[] ToStages =
    [
        Vector256.Create(0.013576867344947945, 0.0016179004017190873, 0.07915785334744721, 0.41225608268046143),
        Vector256.Create(-0.011478515255229515, -0.007668830749180163, 0.01939846399882895, 0.40760117128019907),
        Vector256.Create(-0.010242047817908826, 0.05017286451737106, -0.23053953404341795, 0.37789390224886127),
        Vector256.Create(-0.01401985889287541, 0.024708578426518527, 0.08180035370375117, 0.19968242788680252),
        Vector256.Create(0.04767387729029572, -0.09433181918161145, 0.1027030453801259, 0.46674413033249434),
    ];

    /// <summary>What each zₛ adds to d₁ to d₄ of the <see cref="DenseStep"/> that passes through all stages.</summary>
    public static readonly Vector256<double>[] ToDense =
    [
        Vector256.Create(27.78093394406464, -180.2469233568367, 343.94096061265515, -199.88739542347736),
        Vector256.Create(-3.641478498049213, 74.24189755706861, -190.65301601115775, 127.022853068795),
        Vector256.Create(1.2525477211691187, -27.914866596660577, 109.9880378074742, -92.10283313613321),
        Vector256.Create(-0.5920031671845428, 13.519892396428663, -58.8759824089716, 64.16737549081559),
        Vector256.Create(-0.8, -5.6, 19.6, -25.2),
    ];
}
