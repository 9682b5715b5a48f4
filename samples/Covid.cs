using EpiDsl;

namespace Samples;

/// <summary>
/// Nasution and Sinaga, "Analisis Sensitivitas dan Kontrol Optimal Model SEIR Penyebaran Covid-19 di Indonesia", in thousands
/// of people. As printed, vaccination moves S to E; with protection = 1 it moves S to R.
/// </summary>
[EpiModel(Title = "COVID-19 in Indonesia", TimeUnit = "month", Horizon = 100)]
[Compartment("S", 1283, Description = "susceptible")]
[Compartment("E", 78, Infected = true, Description = "exposed")]
[Compartment("I", 172, Infected = true, Description = "infectious")]
[Compartment("R", 124, Description = "recovered")]
[Parameter("Lambda", 0.1374, Description = "recruitment")]
[Parameter("alpha", 0.0012, Description = "transmission rate")]
[Parameter("theta", 0.75, Description = "share of transmission from the exposed")]
[Parameter("beta", 0.0239, Description = "rate of onset")]
[Parameter("gamma", 0.0248, Description = "recovery rate")]
[Parameter("mu1", 0.0128, Description = "death rate of S")]
[Parameter("mu2", 0.0128, Description = "death rate of E")]
[Parameter("mu3", 0.0009, Description = "death rate of I")]
[Parameter("mu4", 0.0128, Description = "death rate of R")]
[Parameter("protection", 0, Description = "share of the vaccinated who move to R; the rest move to E")]
[Parameter("A1", 1, Description = "weight of infection")]
[Parameter("A2", 100, Description = "weight of the cost of vaccination")]
[Parameter("A3", 200, Description = "weight of the cost of treatment")]
[Control("u1", 0, 0.7, Description = "vaccination")]
[Control("u2", 0, 1, Description = "treatment")]
[Flow("-> S", "Lambda")]
[Flow("S -> E", "alpha*S*(theta*E + (1 - theta)*I)", Name = "infection")]
[Flow("S -> E", "(1 - protection)*u1*S")]
[Flow("S -> R", "protection*u1*S")]
[Flow("E -> I", "beta*E")]
[Flow("I -> R", "(gamma + u2)*I")]
[Flow("S ->", "mu1*S")]
[Flow("E ->", "mu2*E")]
[Flow("I ->", "mu3*I")]
[Flow("R ->", "mu4*R")]
[Minimize("integral(A1*I + A2*u1^2 + A3*u2^2)")]
public partial class Covid;
