using EpiDsl.CompilerServices;
using EpiDsl.Solving;

namespace EpiDsl.Simulations;

/// <summary>What is asked of nearly every run: the peak of each compartment, and the outbreak in each population.</summary>
internal sealed class RunSummary : IStepObserver
{
    private readonly Observable[] compartments;
    private readonly (Population Host, Observable Infections, Observable Time, Observable Cases)[] hosts;
    private readonly CourseMeasures measures;

    public RunSummary(Kernels kernels, ControlFunction? controls, double end)
    {
        ModelInfo info = kernels.Info;
        compartments = [.. info.Compartments.Select(compartment => Observable.Total(compartment.Name, Source.State, [compartment]))];
        hosts = [.. info.Hosts.Select(host =>
            (host, Observable.Total(host.Name, Source.Outputs, info.InfectionsOf(host)), Cases(host), Cases(host)))];
        measures = new(
            new(kernels, controls),
            end,
            peaks: [.. compartments, .. hosts.Select(host => host.Cases)],
            integrals: [.. hosts.Select(host => host.Infections), .. hosts.Select(host => host.Time)]);

        static Observable Cases(Population host) => Observable.Total(host.Name, Source.State, host.Cases);
    }

    public IReadOnlyList<Outbreak> Outbreaks =>
        [.. hosts.Select(host => new Outbreak(host.Host, measures[host.Infections].Value, measures[host.Time].Value, PeakOf(host.Cases)))];

    /// <summary>Null unless the name is that of a whole compartment.</summary>
    public Peak? PeakOf(string name) =>
        Array.Find(compartments, compartment => compartment.Name == name) is { } found ? PeakOf(found) : null;

    public bool Observe(in DenseStep step) => measures.Observe(step);

    private Peak PeakOf(Observable probe) => new(measures[probe].Time, measures[probe].Value);
}
