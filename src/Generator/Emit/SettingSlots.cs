using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;

namespace EpiDsl.Generator.Emit;

/// <summary>Where each kind of number starts in the settings vector, whose order the runtime's class of this name fixes.</summary>
internal sealed class SettingSlots(BoundModel model)
{
    public int States { get; } = Size(model.Compartments.Select(compartment => compartment.Quantity));

    public int Controls { get; } = Size(model.Controls.Select(control => control.Quantity));

    public int Initial { get; } = Size(model.Parameters.Select(parameter => parameter.Quantity));

    public int Diffusion => Initial + States;

    public int Lower => Diffusion + States;

    public int Upper => Lower + Controls;

    public int Baseline => Upper + Controls;

    public int Limits => Baseline + Controls;

    public int Pulses => Limits + Size(model.Constraints.Select(constraint => constraint.Quantity));

    public int Horizons => Pulses + (2 * model.Pulses.Count);

    private static int Size(IEnumerable<Quantity> quantities) => quantities.Sum(quantity => quantity.Count);
}
