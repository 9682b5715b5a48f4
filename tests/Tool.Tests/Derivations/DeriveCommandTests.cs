using EpiDsl.Tool.Derivations;

namespace EpiDsl.Tool.Tests.Derivations;

public sealed class DeriveCommandTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Theory]
    [InlineData("Ebola", "I' = p*E - (w + v + u + m + d)*I")]
    [InlineData(
        "Ebola", "lambda_IT' = etaT*k*b*S*(lambda_S - lambda_E) + v*(lambda_IT - lambda_R) + m*(lambda_IT - lambda_D) + d*lambda_IT")]
    [InlineData("Ebola", "u = min(max(I*(lambda_I - lambda_R)/A, 0), 1)")]
    [InlineData("Zika", "u = min(max(Sh*(lambda_Sh - lambda_Rh)/(2*W2), 0), 1)")]
    [InlineData("AvianInfluenza", "u2 = min(max(Ih*(lambda_Ih - lambda_Rh)/A2, 0), 1)")]
    [InlineData("Seir", "lambda_S' = beta*I*(1 - S/N)*(lambda_S - lambda_E)/N + u*(lambda_S - lambda_R)")]
    [InlineData("Ebola", "J = integral(I + A*u^2/2)")]
    [InlineData("Lockdown", "J = C(T)")]
    [InlineData("Lockdown", "lambda_C(T) = 1")]
    [InlineData("Lockdown", "u = if(sigma_u < 0, ")]
    public void Text_reads_as_a_paper_writes_it(string sample, string line) =>
        Assert.Contains("    " + line, workspace.Run("derive", Workspace.Sample(sample)).Succeeded().Out);

    [Fact]
    public void Latex_is_saved_by_its_extension()
    {
        workspace.Run("derive", Workspace.Sample("Ebola"), "--out", "ebola.tex").Succeeded();
        string latex = workspace.Read("ebola.tex");
        Assert.Contains(@"\frac{I (\lambda_{I} - \lambda_{R})}{A}", latex);
        Assert.Contains(@"\eta_{T} I_{T}", latex);
        Assert.Equal(latex, workspace.Json("derive", Workspace.Sample("Ebola"), "--format", "latex").Text("document"));
    }

    [Fact]
    public void A_title_stays_text_in_latex()
    {
        string file =
            workspace.WriteModel("""[Compartment("x", 1), Flow("x ->", "x")]""", """Title = "\\input{a} 5% & <b> $_^ é β 中\n\\par" """);
        Assert.Contains(
            @"\section*{\textbackslash{}input\{a\} 5\% \& $<$b$>$ $\$$\_\textasciicircum{} \'{e} $\beta$ {[U+4E2D]} \textbackslash{}par}",
            workspace.Run("derive", file, "--format", "latex").Succeeded().Out);
    }

    [Fact]
    public void Added_symbols_avoid_the_declared_ones()
    {
        string file = workspace.WriteModel("""
            [Compartment("H", 1), Parameter("lambda", 2), Control("u", 0, 1), Flow("H ->", "lambda*u*H"), Minimize("integral(H + u^2)")]
            """);
        Assert.Contains("Ham = H + u^2 - lambda*u*H*psi_H", workspace.Run("derive", file).Succeeded().Out);
    }

    [Fact]
    public void A_part_that_is_too_long_says_so_and_the_others_appear()
    {
        string lets = string.Concat(Enumerable.Range(0, 80).Select(i => $"[Let(\"a{i}\", \"a{i + 1}*sin(a{i + 1}) + x\")]"));
        string output =
            workspace.Run("derive", workspace.WriteModel(lets + """[Let("a80", "x"), Compartment("x", 1), Derivative("x", "a0")]""")).Out;
        Assert.Contains("x' = a0", output);
        Assert.Contains("too long to write out", output);
    }

    [Fact]
    public void Analyze_gives_the_formula_and_its_square()
    {
        var json = workspace.Json("analyze", Workspace.Sample("Zika"));
        Assert.Equal($"sqrt({json.Text("r0SquaredFormula")})", json.Text("r0Formula"));
    }

    [Theory]
    [InlineData("beta", "β", "")]
    [InlineData("etaT", "η", "T")]
    [InlineData("muh", "μ", "h")]
    [InlineData("mu_human", "μ", "human")]
    [InlineData("eps", "ε", "")]
    [InlineData("β₁", "β", "1")]
    [InlineData("bmh", "b", "mh")]
    [InlineData("N0", "N", "0")]
    [InlineData("Imax", "I", "max")]
    [InlineData("number", "number", "")]
    [InlineData("age", "age", "")]
    [InlineData("ICU", "ICU", "")]
    public void Names_become_letters_and_subscripts(string name, string stem, string subscript) =>
        Assert.Equal(new(stem, subscript), Lettering.Of(name));

    [Theory]
    [InlineData(1.0 / 7, "1/7")]
    [InlineData(0.1 + 0.2, "0.3")]
    [InlineData(0.05, "0.05")]
    [InlineData(1 / (70.0 * 365), "1/25550")]
    [InlineData(-2.5e-7, "-2.5e-7")]
    [InlineData(Math.E, "2.718281828459045")]
    public void Folded_numbers_are_recovered(double value, string text) => Assert.Equal(text, ((Formula)value).ToString());

    [Theory]
    [InlineData(300600, 100000, "3.006")]
    [InlineData(3, 2, "3/2")]
    [InlineData(2, 100, "1/50")]
    public void A_quotient_is_a_fraction_only_while_that_is_simple(double top, double bottom, string text) =>
        Assert.Equal(text, ((Formula)top / bottom).ToString());

    public void Dispose() => workspace.Dispose();
}
