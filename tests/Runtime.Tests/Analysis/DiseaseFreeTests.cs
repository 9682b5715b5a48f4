using Samples;

namespace EpiDsl.Tests.Analysis;

public class DiseaseFreeTests
{
    [Fact]
    public void A_closed_population_keeps_its_total_and_a_counter_is_not_part_of_it()
    {
        NextGenerationMatrix matrix = new CountedSir().NextGenerationMatrix();
        Close.Mixed([1, 0, 0.01], matrix.DiseaseFreeState, 1e-15);
        Close.Relative(2, matrix.ReproductionNumber, 1e-15);
    }

    [Fact]
    public void Controls_stand_at_their_baseline() => Close.Relative(1.5, new CountedSir().With("u", 0.25).ReproductionNumber(), 1e-15);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.01, 0)]
    [InlineData(0, 0.5)]
    [InlineData(0.01, 0.5)]
    public void The_recovered_become_susceptible_with_or_without_waning_and_reinfection(double omega, double relapse) =>
        Close.Mixed(
            [1000, 0, 0], new ClosedSirs().With("omega", omega).With("relapse", relapse).NextGenerationMatrix().DiseaseFreeState, 1e-13);

    [Fact]
    public void Vaccination_and_waning_share_a_closed_population() =>
        Close.Mixed([250, 0, 750], new ClosedSirs().With("omega", 0.01).With("nu", 0.03).NextGenerationMatrix().DiseaseFreeState, 1e-13);

    [Fact]
    public void Vaccination_without_waning_leaves_nobody_to_infect_and_says_so()
    {
        ModelAnalysis analysis = new ClosedSirs().With("nu", 0.03).Analyze();
        Close.Mixed([0, 0, 1000], analysis.Equilibria[0].Values, 1e-9);
        Assert.Equal(0, analysis.ReproductionNumber);
        analysis.AssertWarns("S would empty");
        Close.Mixed([0, 0, 0, 1000], new Seir().With("u", 0.05).NextGenerationMatrix().DiseaseFreeState, 1e-12);
    }

    [Fact]
    public void Each_species_keeps_its_own_total()
    {
        NextGenerationMatrix matrix = new Malaria().NextGenerationMatrix();
        Close.Mixed([100, 0, 2000, 0], matrix.DiseaseFreeState, 1e-14);
        Close.Relative(Math.Sqrt(20 * 0.09 * 0.1 * 0.2 / (0.05 * 0.1)), matrix.ReproductionNumber, 1e-14);
    }

    [Fact]
    public void What_is_shed_is_not_counted_as_people() =>
        Close.Mixed([1000, 0, 0, 0], new Cholera().With("omega", 0).NextGenerationMatrix().DiseaseFreeState, 1e-14);

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    [InlineData(1e6)]
    public void A_logistic_population_stands_at_its_capacity_wherever_it_starts(double start) =>
        Close.Mixed([2, 0], new LogisticHosts().With("S", start).With("I", 0).NextGenerationMatrix().DiseaseFreeState, 1e-14);

    [Fact]
    public void The_matrices_are_those_of_the_textbook()
    {
        NextGenerationMatrix matrix = new Seir().NextGenerationMatrix();
        Assert.Equal(["E", "I"], matrix.Compartments);
        Close.Mixed([0, 0.5, 0, 0], [.. matrix.F.SelectMany(row => row)], 1e-15);
        Close.Mixed([0.2, 0, -0.2, 1.0 / 7], [.. matrix.V.SelectMany(row => row)], 1e-15);
        Close.Mixed([3.5, 3.5, 0, 0], [.. matrix.K.SelectMany(row => row)], 1e-14);
    }

    [Fact]
    public void A_supplied_state_is_used_and_fixes_the_totals()
    {
        var options = new AnalysisOptions { DiseaseFreeState = new Dictionary<string, double> { ["S"] = 700, ["R"] = 300 } };
        Close.Relative(1.75, new ClosedSirs().ReproductionNumber(options), 1e-14);

        options = new() { DiseaseFreeState = new Dictionary<string, double> { ["S"] = 2000 } };
        Close.Relative(2000, Assert.Single(new ClosedSirs().With("omega", 0.01).Analyze(options).Endemic).Values.Sum(), 1e-13);
    }

    [Fact]
    public void A_supplied_state_that_is_no_equilibrium_is_held_and_said_to_be()
    {
        ModelAnalysis analysis = new OpenSir().With("growth", 0.02)
            .Analyze(new() { DiseaseFreeState = new Dictionary<string, double> { ["S"] = 50 } });
        Close.Relative(2, analysis.ReproductionNumber!.Value, 1e-14);
        Close.Absolute(-0.04, analysis.Sensitivity["mu"], 1e-9);
        analysis.AssertWarns("is no equilibrium");
    }

    [Theory]
    [InlineData("I", 1, "I must be 0")]
    [InlineData("S", -1, "not negative")]
    [InlineData("Z", 1, "no compartment 'Z'")]
    public void A_supplied_state_is_checked(string name, double value, string phrase) => Assert.Contains(
        phrase,
        Assert.Throws<ModelException>(() =>
            new OpenSir().Analyze(new() { DiseaseFreeState = new Dictionary<string, double> { [name] = value } })).Message);
}
