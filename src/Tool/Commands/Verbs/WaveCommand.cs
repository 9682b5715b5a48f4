using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Compilation;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;
using AmplitudeSpeeds = (string Kind, System.Collections.Generic.IReadOnlyDictionary<string, double> Speeds);

namespace EpiDsl.Tool.Commands;

internal sealed class WaveCommand : ModelVerb
{
    private readonly AnalysisFlags linearisation = new();
    private readonly Option<bool> simulate = Flags.Switch("--simulate", "Solve the reaction-diffusion equations, and time the front.");
    private readonly Option<string[]?> amplitudes = Flags.Names(
        "--amplitudes", "E=1,I=0.25", "Also give each infected compartment's speed for these proportions, at each equilibrium.");

    public WaveCommand()
        : base("wave", "Find the speed of a travelling wave.", CommonFlags.Out | CommonFlags.Plot)
    {
        Add(simulate);
        Add(amplitudes);
        linearisation.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "epidsl wave EbolaWave.cs",
        "epidsl wave EbolaWave.cs --simulate --plot wave.svg",
        "epidsl wave EbolaWave.cs --amplitudes E=1,I=0.25",
    ];

    protected override Answer Run(LoadedModel loaded, Invocation call)
    {
        AnalysisOptions options = linearisation.Read(call);
        TravellingWave wave = loaded.Model.TravellingWave(options);
        AmplitudeSpeeds[] byAmplitude = ByAmplitude(loaded.Model, options, call);
        FrontSimulation? front = call.Get(simulate) && wave.Speed is not null
            ? loaded.Model.SimulateFront(options, call.Progress, call.CancellationToken)
            : null;
        return new()
        {
            Json = new()
            {
                ["speed"] = wave.Speed,
                ["decayRate"] = wave.DecayRate,
                ["r0"] = wave.ReproductionNumber,
                ["simulatedSpeed"] = front?.Speed,
                ["front"] = front is null ? null : new JsonFields { ["time"] = front.Times, ["position"] = front.Fronts },
                ["amplitudeSpeeds"] = byAmplitude.Select(at => new JsonFields { ["kind"] = at.Kind, ["speeds"] = at.Speeds }),
            },
            Summary = summary => Describe(summary, loaded.Info, wave, front, byAmplitude),
            Table = front is null ? wave.ToTable : front.ToTable,
            Figures = () => [.. new[] { front is null ? null : WaveFigures.Profile(front, loaded.Info), WaveFigures.Dispersion(wave) }
                .OfType<Figure>()],
            Warnings = front?.Warnings ?? wave.Warnings,
        };
    }

    private static void Describe(
        Summary summary, ModelInfo info, TravellingWave wave, FrontSimulation? front, AmplitudeSpeeds[] byAmplitude)
    {
        summary.Heading(info.Title).Facts(
            ("R0", wave.ReproductionNumber),
            ("minimal speed c*", wave.Speed is { } speed ? Format.Number(speed, 8) : "none: there is no front"),
            ("decay rate q", wave.DecayRate is { } rate ? Format.Number(rate, 8) : null),
            ("simulated speed", front is null ? null
                : $"{Format.Number(front.Speed, 4)}, or {Format.Percent(front.Speed / wave.Speed!.Value)} of c*"));
        if (byAmplitude is [var first, ..])
        {
            summary.Heading("Speeds from the amplitudes").Table(
                ["", .. byAmplitude.Select(at => at.Kind)],
                first.Speeds.Keys.Select(name =>
                    (object?[])[name, .. byAmplitude.Select(at => double.IsNaN(at.Speeds[name]) ? "shrinks" : (object)at.Speeds[name])]));
        }
    }

    private AmplitudeSpeeds[] ByAmplitude(Model model, AnalysisOptions options, Invocation call) =>
        AnalysisFlags.Values(call, amplitudes) is not { } given ? [] :
        [
            (AnalysisWords.Of(EquilibriumKind.DiseaseFree), model.WaveSpeeds(given, null, options)),
            .. model.Analyze(options with { Indices = [] }, call.Progress, call.CancellationToken).Equilibria
                .Where(equilibrium => equilibrium.Kind == EquilibriumKind.Endemic)
                .Select(equilibrium => (AnalysisWords.Of(equilibrium.Kind), model.WaveSpeeds(given, equilibrium, options))),
        ];
}
