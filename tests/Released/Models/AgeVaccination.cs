using EpiDsl;

namespace Samples;

/// <summary>
/// Whom to vaccinate first, when children spread an infection and the old die of it. The campaign opens on day 20, and school
/// holidays halve the children's contacts from day 60 to 74. All values, the contact matrix too, are invented: they are plausible,
/// but describe no real population.
/// </summary>
[EpiModel(Title = "An age-targeted vaccination campaign", TimeUnit = "day", Horizon = 240)]
[Strata("age", "child", "adult", "senior")]
[Parameter("N[age]", new double[] { 200_000, 600_000, 200_000 }, Description = "population")]
[Compartment("S[age]", "0.9999*N[age]", Description = "susceptible")]
[Compartment("E[age]", 0, Infected = true, Description = "exposed")]
[Compartment("I[age]", "0.0001*N[age]", Infected = true, Description = "infectious")]
[Compartment("R[age]", 0, Description = "recovered")]
[Compartment("V[age]", 0, Description = "vaccinated")]
[Compartment("D[age]", 0, Description = "dead")]
[Parameter("C[age, age]", new double[] { 9, 6, 0.6, 2, 8, 1, 0.6, 3, 2.5 }, Description = "daily contacts of one in a row with a column")]
[Parameter("q", 0.03, Description = "chance of transmission in a contact")]
[Parameter("sigma", "1/3", Description = "rate of onset")]
[Parameter("gamma", "1/5", Description = "rate of leaving I")]
[Parameter("fatality[age]", new double[] { 0.00002, 0.0005, 0.02 }, Description = "share of infections that kill")]
[Parameter("holiday[age]", new double[] { 0.5, 0, 0 }, Description = "share of contacts lost in the holidays")]
[Parameter("opening", 20, Description = "first day of the campaign")]
[Parameter("A", 0.02, Description = "weight of the cost of vaccination, against one death")]
[Control("v[age]", 0, 0.02, Description = "share of the susceptible vaccinated each day")]
[Let("mixing[age]", "1 - if(t >= 60 && t < 74, holiday[age], 0)")]
[Flow("S[a] -> E[a]", "q*mixing[a]*S[a]*sum(b, C[a,b]*mixing[b]*I[b]/N[b])", Name = "infection")]
[Flow("E[a] -> I[a]", "sigma*E[a]")]
[Flow("I[a] -> R[a]", "(1 - fatality[a])*gamma*I[a]")]
[Flow("I[a] -> D[a]", "fatality[a]*gamma*I[a]")]
[Flow("S[a] -> V[a]", "if(t >= opening, v[a], 0)*S[a]", Name = "doses")]
[Minimize("final(sum(a, D[a])) + integral(sum(a, A*N[a]*v[a]^2))")]
public partial class AgeVaccination;
