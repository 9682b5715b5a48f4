using EpiDsl;

namespace Samples;

/// <summary>
/// Rahmalia and Rohmatullah (2019), "Analisis Kestabilan dan Kontrol Optimal Model Penyebaran Penyakit Zika dari Gejala Dengue".
/// The paper gives no horizon and no weights. Its other case has bmh = bhm = 0.001.
/// </summary>
[EpiModel(Title = "Zika with vaccination", TimeUnit = "day", Horizon = 100)]
[Compartment("Sh", 39830, Population = "people", Description = "susceptible people")]
[Compartment("Eh", 20, Infected = true, Description = "exposed people")]
[Compartment("Ih", 50, Infected = true, Description = "infectious people")]
[Compartment("Rh", 100, Description = "immune people")]
[Compartment("Sm", 1500, Population = "mosquitoes", Description = "susceptible mosquitoes")]
[Compartment("Em", 200, Infected = true, Description = "exposed mosquitoes")]
[Compartment("Im", 100, Infected = true, Description = "infectious mosquitoes")]
[Parameter("Nh", 40000, Description = "people")]
[Parameter("Lh", 5, Description = "recruitment of people")]
[Parameter("Lm", 500, Description = "recruitment of mosquitoes")]
[Parameter("B", 0.5, Description = "biting rate")]
[Parameter("bmh", 0.33, Description = "chance of transmission from mosquito to person")]
[Parameter("bhm", 0.33, Description = "chance of transmission from person to mosquito")]
[Parameter("muh", "1/(70*365)", Description = "death rate of people")]
[Parameter("mum", "1/21", Description = "death rate of mosquitoes")]
[Parameter("dh", "1/7.5", Description = "rate of onset in people")]
[Parameter("dm", "1/3.5", Description = "rate of onset in mosquitoes")]
[Parameter("gh", "1/8.5", Description = "recovery rate of the exposed")]
[Parameter("ah", 0.3, Description = "removal rate of the infectious")]
[Parameter("W1", 1, Description = "weight of infection")]
[Parameter("W2", 1000, Description = "weight of the cost of vaccination")]
[Control("u", 0, 1, Description = "vaccination")]
[Flow("-> Sh", "Lh")]
[Flow("Sh -> Eh", "B*bmh*Im*Sh/Nh", Name = "infection")]
[Flow("Sh -> Rh", "u*Sh")]
[Flow("Eh -> Ih", "dh*Eh")]
[Flow("Eh -> Rh", "gh*Eh")]
[Flow("Sh ->", "muh*Sh")]
[Flow("Eh ->", "muh*Eh")]
[Flow("Ih ->", "(muh + ah)*Ih")]
[Flow("Rh ->", "muh*Rh")]
[Flow("-> Sm", "Lm")]
[Flow("Sm -> Em", "B*bhm*Ih*Sm/Nh")]
[Flow("Em -> Im", "dm*Em")]
[Flow("Sm ->", "mum*Sm")]
[Flow("Em ->", "mum*Em")]
[Flow("Im ->", "mum*Im")]
[Minimize("integral(W1*Ih^2 + W2*u^2)")]
public partial class Zika;
