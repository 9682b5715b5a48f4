using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Report;

/// <summary>How fast an outbreak spreads in space.</summary>
internal static class WaveSection
{
    public static void Write(Section section, Study study)
    {
        if (study.Info.HasDiffusion)
        {
            section.Attempt("The travelling wave", () => WriteWave(section, study, study.Model.TravellingWave(study.AnalysisOptions)));
        }
    }

    private static void WriteWave(Section section, Study study, TravellingWave wave)
    {
        if (wave is not { Speed: { } speed, DecayRate: { } decayRate })
        {
            section.Findings.Add("No front travels into the disease-free state.");
            section.Paragraph(string.Join(" ", wave.Warnings.Prepend(section.Findings[^1])));
            return;
        }

        section.Warnings.AddRange(wave.Warnings);
        string perTime = study.Info.TimeUnit is { } unit ? $" per {unit}" : "";
        section.Findings.Add($"An outbreak spreads as a front at the speed {Format.Number(speed, 4)}{perTime}.");
        section.Paragraph($"The least speed of a front that enters the disease-free state is c* = {Format.Number(speed, 8)}. "
            + $"Ahead of it, infection falls off with distance at the rate q = {Format.Number(decayRate, 8)}.");
        section.Methods.Add(
            ("wave speed", "Linearisation at the disease-free state, checked by solving the reaction-diffusion equations."));
        section.Plot(WaveFigures.Dispersion(wave));
        section.Attempt("The wave's profile", () =>
        {
            FrontSimulation front = study.Model.SimulateFront(study.AnalysisOptions, null, study.Cancellation);
            section.Plot(WaveFigures.Profile(front, study.Info));
            section.Warnings.AddRange(front.Warnings);
        });
    }
}
