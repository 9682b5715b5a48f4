using EpiDsl.Common;
using EpiDsl.CompilerServices;

namespace EpiDsl.Ensembles;

/// <summary>One draw in a stack, with its share of the objective.</summary>
internal sealed record Layer(Kernels Kernels, double Weight);

/// <summary>One constraint in one layer, whose limit is tightened by a margin.</summary>
internal sealed record Enforced(int Layer, int Constraint, double Margin);

/// <summary>Several draws of a model side by side under the same controls, as one control problem.</summary>
internal sealed class StackedModel(Layer[] layers, Enforced[] constraints) : Model(new Stack(layers, constraints))
{
    private const ModelTraits Inherited = ModelTraits.Minimizes | ModelTraits.Maximizes | ModelTraits.HasHorizon | ModelTraits.FreeHorizon
        | ModelTraits.RatesUseTime | ModelTraits.CostsUseTime | ModelTraits.CurvedSwitches | ModelTraits.StateConditions;

    private static ModelInfoBuilder Declare(Layer[] layers, Enforced[] constraints)
    {
        ModelInfo info = layers[0].Kernels.Info;
        ModelTraits traits = Enum.GetValues<ModelTraits>().Where(info.Has).Aggregate(ModelTraits.None, (all, one) => all | one) & Inherited;
        var stack = new ModelInfoBuilder(info.Name, info.Title, null, info.TimeUnit, traits, layers.Length * info.SwitchCount);
        stack.Controls.AddRange(info.Controls);
        for (int layer = 1; layer <= layers.Length; layer++)
        {
            stack.Pulses.AddRange(info.Pulses);
            foreach ((int i, string name) in info.Compartments.Names.Index())
            {
                stack.Compartment(Invariant($"{name} in case {layer}"), [], null, info.Compartments.QuantityAt(i).IsInfected);
            }
        }

        foreach ((int layer, int constraint, _) in constraints)
        {
            string name = Invariant($"{info.Constraints.NameAt(constraint)} in case {layer + 1}");
            stack.Constraint(name, [], null, info.Constraints.QuantityAt(constraint).Constraint);
        }

        return stack;
    }

    private sealed class Stack(Layer[] layers, Enforced[] constraints) : ModelDefinition(Declare(layers, constraints))
    {
        public override void Resolve(Span<double> settings)
        {
            Kernels first = layers[0].Kernels;
            (SettingSlots slots, IEnumerable<int> controls) = (first.Info.Slots, Enumerable.Range(0, first.ControlCount));
            double[] declared =
            [
                .. layers.SelectMany(layer => layer.Kernels.Initial.ToArray()),
                .. new double[layers.Length * first.StateCount],
                .. controls.Select(i => layers.Max(layer => layer.Kernels.Lower[i])),
                .. controls.Select(i => layers.Min(layer => layer.Kernels.Upper[i])),
                .. first.Baseline,
                .. constraints.Select(one => layers[one.Layer].Kernels.Limits[one.Constraint] - one.Margin),
                .. layers.SelectMany(layer => layer.Kernels.Settings[slots.Pulses..slots.Horizons].ToArray()),
                .. first.Settings[slots.Horizons..],
            ];
            for (int slot = 0; slot < settings.Length; slot++)
            {
                Default(ref settings[slot], declared[slot]);
            }
        }

        public override Kernels CreateKernels(double[] settings, TimeSeries?[] inputs) =>
            new StackedKernels(Info, settings, layers, constraints);
    }
}
