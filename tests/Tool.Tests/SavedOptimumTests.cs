using System.Text.Json;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests;

public sealed class SavedOptimumTests : IDisposable
{
    private const string Supply = """
        using EpiDsl;
        [EpiModel(Horizon = 60)]
        [Strata("age", 4)]
        [Compartment("S[age]", 249000)]
        [Compartment("I[age]", 1000, Infected = true)]
        [Control("v[age]", 0, 0.05)]
        [Flow("S[a] -> I[a]", "0.4*S[a]*sum(I)/1e6")]
        [Flow("I[a] ->", "I[a]/5")]
        [Flow("S[a] ->", "v[a]*S[a]")]
        [Constraint("sum(a, v[a]*S[a]) <= 8000")]
        [Minimize("integral(sum(a, 2^a*I[a]))")]
        public partial class Supply;
        """;

    private const string Coverage = """
        using EpiDsl;
        [EpiModel(Horizon = 100)]
        [Compartment("S", "0.99*(1 - p)")]
        [Compartment("I", 0.01, Infected = true)]
        [Control("p", 0, 1, Constant = true)]
        [Flow("S -> I", "0.5*S*I", Name = "infection")]
        [Flow("I ->", "0.25*I")]
        [Minimize("integral(infection) + 2*p^2")]
        public partial class Coverage;
        """;

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("--starts", "1")]
    [InlineData("--steps", "30")]
    public void A_saved_allocation_gives_the_same_objective_and_keeps_its_supply(string flag, string value)
    {
        string model = work.Write("Supply.cs", Supply);
        JsonElement best = work.Json("optimize", model, flag, value, "--out", "best.csv");
        JsonElement again = work.Json("optimize", model, "--policy", "best.csv");

        Close.Relative(best.Number("objective"), again.Number("objective"), 1e-6);
        Assert.InRange(again.Number("constraints/0/violation"), 0, 1e-6 * 8000);
    }

    [Fact]
    public void A_constant_is_reported_saved_and_read_back()
    {
        string model = work.Write("Coverage.cs", Coverage);

        Close.Relative(0.380167, work.Json("optimize", model, "--out", "best.csv").Number("constants/p"), 1e-5);
        Close.Relative(0.53321708, work.Json("optimize", model, "--policy", "best.csv").Number("objective"), 1e-7);
        Close.Relative(0.53321708, work.Json("optimize", model, "--policy", "p=0.380167").Number("objective"), 1e-7);
    }
}
