namespace EpiDsl.Tool.Derivations;

/// <summary>The characteristic polynomial at an equilibrium, factored, with its Routh-Hurwitz conditions.</summary>
internal sealed class LocalStability
{
    private const int LargestBlock = 8;

    /// <summary>In names and numbers. Up to here the coefficients stand in the polynomial, and beyond they are named.</summary>
    private const int LongestInline = 32;

    private readonly RationalModel model;
    private readonly Ratio[][] jacobian;
    private readonly (Ratio[] Coefficients, Formula[] Written, int Power)[] factors;

    /// <exception cref="TooLongException">It would take more than so many names and numbers.</exception>
    public LocalStability(RationalModel model, Ratio[][] jacobian, int largestSize)
    {
        (this.model, this.jacobian) = (model, jacobian);
        (Ratio[] Coefficients, int Power)[] found = Factors(model.Ring, jacobian, out _);
        factors = [.. found.Select(factor => (factor.Coefficients, Array.ConvertAll(factor.Coefficients, Short), factor.Power))];
        Coefficients = factors.SelectMany(factor => Enumerable.Repeat(factor.Written, factor.Power)).Aggregate((Formula[])[1], Product);

        Formula Short(Ratio coefficient)
        {
            Formula written = model.Forms.Of(coefficient);
            TooLongException.ThrowIf((largestSize -= written.Size) < 0);
            return written;
        }
    }

    /// <summary>Of the whole polynomial, highest power first, without the roots that are always 0.</summary>
    public Formula[] Coefficients { get; }

    public IEnumerable<Formula[]> FactorCoefficients => factors.SelectMany(factor => Enumerable.Repeat(factor.Written, factor.Power));

    /// <summary>The monic factors, each by its coefficients from the highest power down; and how many roots are 0.</summary>
    public static (Ratio[] Coefficients, int Power)[] Factors(Ring ring, Ratio[][] matrix, out int zeros)
    {
        char x = ring.Variable(new Symbol("#root"));
        Ratio product = ring.One;
        foreach (int[] block in Blocks(matrix))
        {
            TooLongException.ThrowIf(block.Length > LargestBlock);
            product *= Substitution.Determinant(ring, block.Length, (i, j) =>
                (i == j ? ring.Of(x) : ring.Zero) - matrix[block[i]][block[j]]);
        }

        zeros = product.ExponentOf(ring.Monomial(x.ToString()));
        return
        [
            .. from factor in product.Factors
            where factor.Base.Holds(x) && factor.Base.Count > 1
            let powers = Array.ConvertAll(factor.Base.In(x), coefficient => ring.Factored(coefficient))
            orderby powers.Length
            select (Enumerable.Reverse(powers).Select(coefficient => coefficient / powers[^1]).ToArray(), factor.Exponent),
        ];
    }

    /// <summary>What must be positive for all roots to lie to the left, in the form of Liénard and Chipart.</summary>
    public static IEnumerable<Func<Ratio[], Ratio>> Conditions(Ring ring, int degree) =>
    [
        .. Enumerable.Range(1, degree).Select(k => (Func<Ratio[], Ratio>)(a => a[k])),
        .. Enumerable.Range(2, Math.Max(degree - 2, 0)).Where(order => (degree - order) % 2 == 1)
            .Select(order => (Func<Ratio[], Ratio>)(a =>
            Substitution.Determinant(ring, order, (i, j) => a.ElementAtOrDefault((2 * j) + 1 - i) ?? ring.Zero))),
    ];

    /// <summary>Rounding leaves a coefficient that should be 0 at a small share of what the roots' sizes would give it.</summary>
    public bool Meets(Equilibrium numbers, Func<Symbol, double> value)
    {
        double[] scales = numbers.Eigenvalues.Aggregate(
            (double[])[1], (sizes, root) => [.. sizes.Append(0).Zip(sizes.Prepend(0), (a, b) => a + (b * root.Magnitude))]);
        return Coefficients.Length == numbers.CharacteristicPolynomial.Count
            && Coefficients.Select((formula, i) => Witness.Agree(formula.Evaluate(value), numbers.CharacteristicPolynomial[i], scales[i]))
                .All(agrees => agrees);
    }

    /// <param name="hypotheses">Each with its words, such as "R0 &lt; 1".</param>
    /// <param name="present">The present values; null if the equilibrium does not exist at them.</param>
    public IEnumerable<Statement> Statements((object[] Words, Signs Signs)[] hypotheses, Func<Symbol, double>? present)
    {
        Ring ring = model.Ring;
        string name = model.Workings.Vocabulary.Jacobian, stem = model.Stem("a", "e", "g");
        Symbol root = new(model.Workings.Vocabulary.Unused("lambda", "z", "s", "zeta"));
        yield return new Remark("The Jacobian there, for ", model.States.Select(model.Symbol), ", is");
        yield return new MatrixEquation(new(name), [.. model.All.Select(i => model.All.Select(j => new Equation(
            new Symbol(name) { Of = [model.Symbol(model.States[i]), model.Symbol(model.States[j])] },
            model.Forms.Of(jacobian[i][j]))).ToArray())]);

        int count = 0;
        Formula[][] names = [.. factors.Select(factor => factor.Written
            .Select((written, k) => k == 0 || factor.Written.Length == 2 ? written : new Symbol(Invariant($"{stem}{++count}"))).ToArray())];
        bool isInline = factors.Sum(factor => factor.Written.Sum(written => written.Size)) <= LongestInline;
        bool hasZeros = Coefficients.Length <= model.States.Length;
        yield return new Remark($"Its characteristic polynomial{(hasZeros ? ", without the roots that are always 0," : "")} is");
        yield return new Equation(model.Fresh("P", "chi"), factors.Select((factor, i) => Formula.Sum((isInline ? factor.Written : names[i])
            .Select((a, k) => k == factor.Written.Length - 1 ? a : a * ((Formula)root).Power(factor.Written.Length - 1 - k)))
                .Power(factor.Power))
            .Aggregate(Formula.One, (product, factor) => product * factor));
        Equation[] named =
            [.. names.SelectMany((row, i) => row.Zip(factors[i].Written, (a, b) => new Equation(a, b))).Where(a => a.Left != a.Right)];
        foreach (Statement statement in named is [] ? [] : named.Prepend<Statement>(new Remark("with the coefficients")))
        {
            yield return statement;
        }

        yield return new Remark("By Routh and Hurwitz, it is stable if each of these is positive, and unstable if one is negative.");
        foreach (((Ratio[] coefficients, _, _), Formula[] letters) in factors.Zip(names))
        {
            foreach (Func<Ratio[], Ratio> condition in Conditions(ring, coefficients.Length - 1))
            {
                Ratio inLetters = condition(Array.ConvertAll(letters, ring.Of));
                object[] verdict = ring.Attempt(() => Proved(condition(coefficients), hypotheses))
                    ?? [Observed(condition, coefficients, present)];
                yield return new Remark([letters.Length == 2 ? letters[1] : model.Forms.Plain(inLetters), .. verdict]);
            }
        }
    }

    private static Formula[] Product(Formula[] a, Formula[] b) =>
    [
        .. Enumerable.Range(0, a.Length + b.Length - 1)
            .Select(k => Formula.Sum(a.Select((x, i) => k - i >= 0 && k - i < b.Length ? x * b[k - i] : Formula.Zero))),
    ];

    /// <summary>The sets of states that depend on each other.</summary>
    private static IEnumerable<int[]> Blocks(Ratio[][] matrix)
    {
        int[] all = [.. Enumerable.Range(0, matrix.Length)];
        bool[][] reaches =
            SpectralRadius.Closure([.. matrix.Select((row, i) => row.Select((entry, j) => i == j || !entry.IsZero).ToArray())]);
        return all.Select(i => Array.FindAll(all, j => reaches[i][j] && reaches[j][i])).DistinctBy(block => block[0]);
    }

    private string Observed(Func<Ratio[], Ratio> condition, Ratio[] coefficients, Func<Symbol, double>? present) => present is null
        ? ": its sign was not shown."
        : condition(Array.ConvertAll(coefficients, a => model.Ring.Of(new Term(new(a.Evaluate(present)))))).Top.Sign > 0
            ? " is positive at the present values; its sign was not shown in general."
            : " is not positive at the present values.";

    private object[]? Proved(Ratio condition, (object[] Words, Signs Signs)[] hypotheses)
    {
        if (model.Signs.Of(condition) is not 0 and var always)
        {
            return [$" is always {Word(always)}."];
        }

        object[] cases =
        [
            .. hypotheses.SelectMany(hypothesis =>
                hypothesis.Signs.Of(condition) is not 0 and var sign ? [", and", $" {Word(sign)} if ", .. hypothesis.Words] : (object[])[]),
        ];
        return cases is [] ? null : [" is", .. cases[1..], "."];

        static string Word(int sign) => sign > 0 ? "positive" : "negative";
    }
}
