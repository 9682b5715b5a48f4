namespace EpiDsl.Tool.Derivations;

/// <summary>
/// Proves signs where every variable is positive and some inequalities hold. Each inequality is built in by a change of one variable, as
/// p = t/(1 + t) builds in p &lt; 1. A polynomial is then positive if all its coefficients are. What is not proved so is unknown.
/// </summary>
/// <param name="IsPositive">Whether a variable may be taken as positive.</param>
/// <param name="Changes">
/// The changes of variable, in order. Each bottom is positive, and each new variable keeps the old one's name.
/// </param>
internal sealed record Signs(Func<char, bool> IsPositive, params (char Variable, Polynomial Top, Polynomial Bottom)[] Changes)
{
    /// <summary>1 or −1 where that is proved, and else 0.</summary>
    public int Of(Ratio ratio) => ratio.Factors.Aggregate(
        ratio.Top.Sign, (sign, factor) =>
            sign == 0 ? 0 : Of(factor.Base) is var own && factor.Exponent % 2 == 0 ? sign * own * own : sign * own);

    public int Of(Polynomial polynomial) =>
        !polynomial.Variables.All(IsPositive) ? 0 : polynomial.CommonSign is not 0 and var plain ? plain : Changed(polynomial).CommonSign;

    public bool IsNotNegative(Ratio ratio) => ratio.IsZero || Of(ratio) > 0;

    /// <summary>The same where a ratio is positive. An inequality that cannot be built in is left out, which only proves less.</summary>
    public Signs Given(Ratio positive, params char[] preferred)
    {
        Ratio open = positive.Part((factor, _) => Of(factor) == 0);
        return open.Factors is [(var only, 1 or -1)] && only.Variables.All(IsPositive)
            ? Assuming(Changed(Of(positive / open) > 0 ? only : -only), preferred)
            : this;
    }

    private Polynomial Changed(Polynomial polynomial) => Changes.Aggregate(
        polynomial, (changed, x) => changed.Holds(x.Variable) ? changed.With(x.Variable, x.Top, x.Bottom) : changed);

    /// <summary>Of a x + c &gt; 0, in the changed variables.</summary>
    private Signs Assuming(Polynomial positive, char[] preferred)
    {
        Ring ring = positive.Ring;
        Ratio whole = ring.Factored(positive);
        if (whole.Part((factor, _) => factor.CommonSign == 0).Factors is not [(var open, 1)])
        {
            return this;
        }

        open = whole.Top.Sign > 0 ? open : -open;
        (char x, Polynomial[]? parts) = open.Variables.Select(x => (x, Parts: open.In(x)))
            .Where(each => each.Parts is [_, { CommonSign: not 0 }])
            .OrderBy(each => !preferred.Contains(each.x))
            .ThenBy(each => each.Parts[0].CommonSign == 0)
            .ThenBy(each => each.Parts[1].CommonSign)
            .FirstOrDefault();
        if (parts is not [var c, var a])
        {
            return this;
        }

        Polynomial t = ring.Monomial(x.ToString()), onePlus = ring.Monomial("") + t;
        return a.CommonSign < 0 ? (this with { Changes = [.. Changes, (x, c * t, -a * onePlus)] }).Assuming(c, preferred)
            : this with { Changes = [.. Changes, (x, c.CommonSign < 0 ? -c * onePlus : t + (-c), a)] };
    }
}
