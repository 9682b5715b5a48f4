using EpiDsl.Common;
using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;

namespace EpiDsl.Generator.Emit;

/// <summary>Writes a model's names, and the code that gives its settings their declared values.</summary>
internal sealed class DefinitionEmitter(Emission emission)
{
    private readonly BoundModel model = emission.Model;
    private readonly Frame frame = emission.NewFrame(Dialect.Scalar, Storage.Settings);

    public CodeWriter Emit()
    {
        CodeWriter resolve = Resolve();
        CodeWriter file = emission.IsSmall ? emission.NewFile("System.Runtime.Intrinsics") : emission.NewFile();
        file.Block("internal sealed class Definition() : ModelDefinition(Declarations())", () =>
        {
            frame.WriteTables(file);
            file.Line("public static Definition Instance { get; } = new();").Gap();
            file.Block("public override void Resolve(Span<double> settings)", () => file.Append(resolve));
            file.Line(
                "public override Kernels CreateKernels(double[] settings, TimeSeries?[] inputs) => "
                    + "new ModelKernels(Info, settings, inputs);").Gap();
            if (emission.IsSmall && model.Triggers.Count == 0)
            {
                file.Block("public override bool TryRun(ILaneJob job, int bits)", () => WriteLanes(file));
            }

            file.Block("private static ModelInfoBuilder Declarations()", () => WriteDeclarations(file));
        });
        return file;
    }

    private static void WriteLanes(CodeWriter file)
    {
        foreach (Dialect lanes in Dialect.Lanes)
        {
            file.Block(Invariant($"if (bits == {lanes.Bits})"), () => file
                .Line(Invariant($"job.Run<Dynamics{lanes.Bits}, {lanes.Number}, StateVector{lanes.Bits}, ControlVector{lanes.Bits}>();"))
                .Line("return true;"));
        }

        file.Line("return false;");
    }

    private CodeWriter Resolve()
    {
        (var body, SettingSlots slots, Node zero) = (new KernelBody(frame, usesFields: false), emission.Slots, emission.Graph.Zero);
        model.ParameterOrder.ForEach(parameter => body.Write([Default(parameter.Quantity, 0, parameter.Value)]));
        body.Write(
        [
            .. model.Compartments.Select(compartment => Default(compartment.Quantity, slots.Initial, compartment.Initial, "initial")),
            .. model.Compartments.Select(
                compartment => Default(compartment.Quantity, slots.Diffusion, compartment.Diffusion ?? zero, "diffusion of")),
            .. model.Controls.Select(control => Default(control.Quantity, slots.Lower, control.Lower, "least")),
            .. model.Controls.Select(control => Default(control.Quantity, slots.Upper, control.Upper, "greatest")),
        ]);
        body.Write(
        [
            .. model.Controls.Select(control => Default(control.Quantity, slots.Baseline, control.Baseline, "baseline of")),
            .. model.Constraints.Select(constraint => Default(constraint.Quantity, slots.Limits, constraint.Limit, "limit of")),
            .. model.Pulses.Select((pulse, i) => Default(new(pulse.Route, []), slots.Pulses + (2 * i), pulse.At, "time of")),
            .. model.Pulses.Select((pulse, i) => Default(new(pulse.Route, []), slots.Pulses + (2 * i) + 1, pulse.Every, "period of")),
            Default(new("horizon", []), slots.Horizons, model.Horizon ?? zero),
            Default(new("free horizon", []), slots.Horizons + 1, model.FreeHorizon?.Min ?? zero, "least"),
            Default(new("free horizon", []), slots.Horizons + 2, model.FreeHorizon?.Max ?? zero, "greatest"),
            .. model.Constants.SelectMany(Bounds),
        ]);
        return body.Finish();

        Assignment[] Bounds(Control constant, int position)
        {
            Quantity own = constant.Quantity;
            int start = slots.ConstantBounds + (2 * model.Constants.Take(position).Sum(c => (int)c.Quantity.Count)) - own.Offset;
            return [Default(own, start, constant.Lower, "least"), Default(own, start + (int)own.Count, constant.Upper, "greatest")];
        }

        static Assignment Default(Quantity quantity, int start, Node value, string? what = null) => Assignment.For(
            new($"{what} {quantity.Name}".Trim(), quantity.Shape),
            start + quantity.Offset,
            [value],
            (at, code) => $"Default(ref settings[{at}], {code[0]});");
    }

    private void WriteDeclarations(CodeWriter file)
    {
        string header = new[] { model.Name, model.Title, model.Description, model.TimeUnit }.Select(CSharp.Literal).Join(", ");
        long switches = emission.Discontinuities.Switches.Sum(crossing => (long)frame.Extent(crossing));
        switches = switches <= Diagnostics.Limits.Numbers ? switches : throw Diagnostics.LimitException.TooComplex();
        string traits = Traits().Select(trait => $"ModelTraits.{trait}").Join(" | ");
        file.Line(Invariant($"var info = new ModelInfoBuilder({header}, {traits}, {switches});"));
        file.Lines(Declarations().Select(call => $"info.{call};")).Gap();
        file.Lines(new StructureEmitter(emission).Statements()).Line("return info;");
    }

    private IEnumerable<string> Declarations()
    {
        Dictionary<string, int> routes = [];
        return
        [
            .. model.Dimensions.Select(dimension => $"Strata({CSharp.Literal(dimension.Name)}, "
                + (dimension.Labels.Length == 0
                    ? CSharp.Integer(dimension.Count)
                    : $"[{dimension.Labels.Select(CSharp.Literal).Join(", ")}]") + ")"),
            .. model.Compartments.Select(
                compartment => $"Compartment({Arguments(compartment.Quantity)}, infected: {CSharp.Bool(compartment.IsInfected)})"),
            .. model.Parameters.Select(parameter => $"Parameter({Arguments(parameter.Quantity)})"),
            .. emission.Equations.Laws.Select(law => $"Control({Arguments(law.Control)}, ControlLawKind.{law.Kind})"),
            .. model.Constants.Select(constant => Invariant($"Constant({model.Parameters.FindIndex(p => p.Quantity == constant.Quantity)})")),
            .. model.Inputs.Select(input => $"Input({Arguments(input.Quantity)})"),
            .. model.Lets.Select(let => $"Let({Arguments(let.Quantity)})"),
            .. model.Flows.Select(
                flow => $"Flow({Arguments(flow.Quantity, Distinct(flow.Quantity.Name))}, infection: {CSharp.Bool(flow.IsInfection)})"),
            .. model.Constraints.Select(constraint => $"Constraint({Arguments(constraint.Quantity)}, ConstraintKind.{KindOf(constraint)})"),
            .. model.Pulses.Select(pulse => $"Pulse({CSharp.Literal(pulse.Route)})"),
            .. model.Triggers.Select(trigger => $"Event({Arguments(trigger.Quantity)})"),
            .. model.Symbols.Select(each => $"Symbol({CSharp.Literal(each.Name)}, {CSharp.Literal(each.Symbol)})"),
            .. model.Scenarios.Select(each => $"Scenario({CSharp.Literal(each.Name)}, {CSharp.Literal(each.Settings)})"),
            .. new[] { model.Calendar.Start }.OfType<DateTime>().Select(start =>
                Invariant($"Start({start.Year}, {start.Month}, {start.Day}, usesDates: {CSharp.Bool(model.Calendar.IsUsed)})")),
        ];

        string Distinct(string route) =>
            (routes[route] = routes.Find(route) + 1) is > 1 and int nth ? Invariant($"{route} ({nth})") : route;
    }

    private static string KindOf(Constraint constraint) => constraint.IsPeak ? "Peak" : (constraint.IsAlways ? "Always" : "Total")
        + (constraint.Relation == Op.LessOrEqual ? "AtMost" : constraint.Relation == Op.GreaterOrEqual ? "AtLeast" : "Equals");

    private string Arguments(Quantity quantity, string? name = null) =>
        $"{CSharp.Literal(name ?? quantity.Name)}, "
        + $"[{quantity.Shape.Select(dimension => CSharp.Integer(model.Dimensions.IndexOf(dimension))).Join(", ")}], "
        + CSharp.Literal(quantity.Description);

    private IEnumerable<ModelTraits> Traits() => new (ModelTraits Trait, bool Holds)[]
    {
        (ModelTraits.Described, true),
        (ModelTraits.Propensities, emission.Propensities.Length > 0),
        (model.Maximizes ? ModelTraits.Maximizes : ModelTraits.Minimizes, model.Objective is not null),
        (ModelTraits.HasHorizon, model.Horizon is not null),
        (ModelTraits.FreeHorizon, model.FreeHorizon is not null),
        (ModelTraits.InfectionTerms, emission.Equations.InfectionTerms.Infections.Length > 0),
        (ModelTraits.Diffuses, model.Compartments.Any(compartment => compartment.Diffusion is not null)),
        (ModelTraits.RatesUseTime, emission.Equations.Rhs.Any(rate => rate.DependsOn(Dependence.Time))),
        (ModelTraits.CostsUseTime, emission.Equations.Functionals.Any(functional => functional.Value.Running.DependsOn(Dependence.Time))),
        (ModelTraits.CurvedSwitches, emission.Discontinuities.AreCurved),
        (ModelTraits.StateConditions, emission.Discontinuities.DependOnState),
    }.Where(each => each.Holds).Select(each => each.Trait);
}
