using System.Globalization;
using EpiDsl.Tests;

namespace EpiDsl.Tool.Tests.Ensembles;

/// <summary>Lanes of every width, with instruction sets switched off by the runtime's own settings.</summary>
public sealed class InstructionSetTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    /// <summary>Without AVX2 there is no fused multiply-add, so only then may the last digits differ from the widest lanes'.</summary>
    [Theory]
    [InlineData("DOTNET_EnableAVX512", 0)]
    [InlineData("DOTNET_EnableAVX2", 1e-7)]
    [InlineData("DOTNET_EnableHWIntrinsic", 1e-7)]
    public void Narrower_lanes_agree_with_scalar_solves_and_with_the_widest(string instructions, double fromWidest)
    {
        string model = workspace.WriteModel(
            """
            [Compartment("S", 990), Compartment("I", 10, Infected = true), Compartment("R", 0), Parameter("b", 0.5), Parameter("p", 30)]
            [Flow("S -> I", "b*(1 + cos(2*pi*t/p)/4)*exp(-I/500)*S*I/1000", Name = "infection"), Flow("I -> R", "0.2*I")]
            """,
            "Horizon = 60");
        string[] ensemble =
        [
            "ensemble", model, "--vary", "b=0.1..0.9", "--vary", "p=20..90", "--samples", "37", "--out", "members.csv", "--json",
            "--measure", "final(R)", "--measure", "peak(I)", "--measure", "integral(infection)",
        ];
        double[] scalar = Members(workspace.Run([.. ensemble, "--method", "stiff", "--rtol", "1e-10"]), solvedApart: 37);
        foreach (string method in (string[])["auto", "rk4"])
        {
            double[] narrow = Members(workspace.RunApart([.. ensemble, "--method", method], (instructions, "0")), solvedApart: 0);
            Close.Mixed(scalar, narrow, 1e-6);
            Close.Mixed(Members(workspace.Run([.. ensemble, "--method", method]), solvedApart: 0), narrow, fromWidest);
        }
    }

    private double[] Members(ToolRun run, int solvedApart)
    {
        Assert.Equal(solvedApart, run.Succeeded().Json.Number("solvedApart"));
        IEnumerable<string> cells = workspace.Read("members.csv").Split('\n')[1..^1].SelectMany(row => row.Split(',')[1..^1]);
        return [.. cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
    }
}
