using System.Xml.Linq;

namespace EpiDsl.Tool.Tests;

/// <summary>Models that several tests of counts and verdicts share, and the reading of a report's findings.</summary>
internal static class Findings
{
    /// <summary>Cholera in Haiti, after Lemos-Paião, Silva and Torres (2017): people, and the bacteria that they shed.</summary>
    public const string Cholera = """
        [Compartment("S", 5750), Compartment("I", 1700, Infected = true), Compartment("Q", 0, Infected = true), Compartment("R", 0)]
        [Compartment("B", 275000, Infected = true), Parameter("mu", 2.2493e-5), Control("u", 1, 4)]
        [Flow("-> S", "24.4*7450/365000"), Flow("S -> I", "0.8*B/(1e6 + B)*S"), Flow("R -> S", "0.4/365*R")]
        [Flow("I -> Q", "0.05*u*I"), Flow("Q -> R", "0.2*Q"), Flow("-> B", "10*I"), Flow("B ->", "0.33*B")]
        [Flow("S ->", "mu*S"), Flow("I ->", "(0.015 + mu)*I"), Flow("Q ->", "(0.0001 + mu)*Q"), Flow("R ->", "mu*R")]
        [Minimize("integral(I + B + 1000*u)")]
        """;

    /// <summary>The text at the top of a report, with its warnings.</summary>
    public static string FindingsOf(this Workspace work, params string[] arguments)
    {
        work.Run(["report", .. arguments, "--out", "page.html"]).Succeeded();
        XElement page = XElement.Parse(work.Read("page.html").Replace("<!DOCTYPE html>", ""), LoadOptions.PreserveWhitespace);
        Assert.DoesNotContain("could not be computed", page.Value);
        return page.Descendants("aside").First().Value;
    }
}
