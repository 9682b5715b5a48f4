using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;
using EpiDsl.Generator.Derivation;

namespace EpiDsl.Generator.Emit;

/// <summary>Writes the kernels over spans, which every model has. Those that would give only zeros are left to the base class.</summary>
/// <param name="emission">The model.</param>
/// <param name="nonZero">The fixed denominators that the kernels on structs take to be other than 0.</param>
internal sealed class KernelsEmitter(Emission emission, IEnumerable<Node> nonZero)
{
    private const string In = "ReadOnlySpan<double>";
    private const string Point = $"double t, {In} x, {In} u";
    private const string Optimised = "[MethodImpl(MethodImplOptions.AggressiveOptimization)]";
    private const string Tangent = "in Direction direction, Span<double> result";

    private readonly Equations equations = emission.Equations;
    private readonly Frame frame = emission.NewFrame(Dialect.Scalar, Storage.Spans);
    private readonly CodeWriter methods = new();

    public CodeWriter Emit()
    {
        WriteDynamics();
        WriteFunctionals();
        WriteControlLaws();
        WriteBreaks();
        WriteEvents();
        WritePropensities();
        WriteRun();
        CodeWriter file = emission.NewFile("System.Runtime.CompilerServices");
        file.Block("internal sealed class ModelKernels : Kernels", () =>
        {
            file.Line("private readonly double[] settings;").Line("private readonly TimeSeries?[] inputs;");
            frame.WriteConstructor(
                file,
                "public ModelKernels(ModelInfo info, double[] settings, TimeSeries?[] inputs) : base(info, settings, inputs)",
                "settings",
                "inputs");
            file.Append(methods);
        });
        return file;
    }

    private void WriteDynamics()
    {
        Method($"void Rhs({Point}, Span<double> dx)", Explained("dx", equations.Rhs, emission.RateComments));
        Method($"void RhsTangent({Point}, {Tangent})", ToStates("result", equations.Tangents(equations.Rhs)));
        if (emission.IsSmall)
        {
            Method($"void Jacobian({Point}, Span<double> jacobian)", JacobianEntries(), before: "jacobian.Clear();");
        }

        Node[] outputs = [.. equations.Outputs.Select(output => output.Value)];
        Optional($"void Outputs({Point}, Span<double> result)", ToOutputs(outputs));
        Optional($"void OutputsTangent({Point}, {Tangent})", ToOutputs(equations.Tangents(outputs)));
        Optional($"void Infections({Point}, Span<double> result)", ToStates("result", equations.Infections));
        Optional($"void InfectionsTangent({Point}, {Tangent})", ToStates("result", equations.Tangents(equations.Infections)));

        IEnumerable<Assignment> ToOutputs(Node[] values) =>
            equations.Outputs.Zip(values, (output, value) => Assignment.To("result", output.Quantity, value));
    }

    private IEnumerable<Assignment> JacobianEntries()
    {
        Quantity[] states = [.. equations.States];
        Node[][] columns = [.. states.Select(state => equations.Column(equations.Rhs, state))];
        return from row in states
               from column in states
               let entry = columns[column.Offset][row.Offset]
               where !entry.IsZero
               select Assignment.Single(
                   entry,
                   code => Invariant($"jacobian[{(row.Offset * states.Length) + column.Offset}] = {code}; // ∂{row.Name}'/∂{column.Name}"));
    }

    private void WriteFunctionals()
    {
        Optional(
            $"void Running({Point}, Span<double> result)",
            equations.Functionals.Select(f => Assignment.To("result", f.Quantity, f.Value.Running, 1)));
        Optional(
            $"void Final(double t, {In} x, Span<double> result)",
            equations.Functionals.Select(f => Assignment.To("result", f.Quantity, f.Value.Final, 1)));
        Method($"double Hamiltonian({Point}, {In} λ)", [Assignment.Return(equations.Hamiltonian)]);
        Method($"void Costate({Point}, {In} λ, Span<double> dλ)", Explained("dλ", equations.Costate, emission.CostateComments));
        Method(
            $"double Gradient({Point}, {In} λ, {In} w, Span<double> gx, Span<double> gu)",
            Gradient(equations.Lagrangian, equations.Controls));
        Optional($"double FinalGradient(double t, {In} x, {In} w, Span<double> gx)", Gradient(equations.FinalLagrangian, []));
    }

    private IEnumerable<Assignment> Gradient(Node value, IEnumerable<Quantity> controls)
    {
        var gradient = new ReverseMode(value);
        return ToStates("gx", gradient)
            .Concat(controls.Select(control => Assignment.To("gu", control, gradient.In(Role.Control, control))))
            .Append(Assignment.Return(equations.TimeDerivative(value)));
    }

    private void WriteControlLaws()
    {
        Optional(
            $"void ControlCoefficients(double t, {In} x, {In} λ, Span<double> slope, Span<double> curvature)",
            equations.Laws.SelectMany(
                law => new[] { Assignment.To("slope", law.Control, law.Slope), Assignment.To("curvature", law.Control, law.Curvature) }));
        Optional(
            $"void OptimalControl(double t, {In} x, {In} λ, Span<double> u)",
            equations.Laws.Select(Law),
            after: equations.Laws.Any(law => law.Kind == ControlLawKind.Numeric) ? "MinimiseHamiltonian(t, x, λ, u);" : null);

        Assignment Law(ControlLaw law)
        {
            Node[] coefficients = law.Kind == ControlLawKind.Quadratic ? [law.Slope, law.Curvature] : [law.Slope];
            return Assignment.For(
                law.Control,
                0,
                [.. coefficients, emission.Graph.Leaf(Role.Lower, law.Control), emission.Graph.Leaf(Role.Upper, law.Control)],
                (at, code) =>
                    $"u[{at}] = ControlLaw.{(law.Kind == ControlLawKind.Quadratic ? "Quadratic" : "Linear")}({code.Join(", ")});");
        }
    }

    private void WriteBreaks()
    {
        List<Assignment> switches = [];
        int offset = 0;
        foreach (Node crossing in emission.Discontinuities.Switches)
        {
            switches.Add(new(frame.Layout(crossing), [crossing], (at, code) => $"result[{at}] = {code[0]};", offset));
            offset += frame.Extent(crossing);
        }

        Optional("void Switches(double t, Span<double> result)", switches);
        ByPulse($"void Jump(int pulse, double t, {In} x, Span<double> result)", pulse => ToStates("result", equations.Jump(pulse)));
        ByPulse(
            $"void JumpTangent(int pulse, double t, {In} x, {Tangent})",
            pulse => ToStates("result", equations.Tangents(equations.Jump(pulse))));
        ByPulse(
            $"void JumpGradient(int pulse, double t, {In} x, {In} λ, Span<double> gx)",
            pulse => ToStates("gx", equations.JumpGradient(pulse)));
        ByPulse(
            $"void Moved(int pulse, double t, {In} x, Span<double> result)",
            pulse => [Assignment.To("result", new(pulse.Route, pulse.Transfer.Shape), equations.Moved(pulse))]);
    }

    private void WriteEvents()
    {
        if (emission.Model.Triggers.Count > 0)
        {
            Method(
                $"void Guards(double t, {In} x, Span<double> result)",
                emission.Model.Triggers.Zip(equations.Triggers.Guards, (each, guard) => Assignment.To("result", each.Quantity, guard)));
            Method($"void Fire(double t, {In} x, {In} w, Span<double> result)", ToStates("result", equations.Triggers.After()));
        }
    }

    private void WritePropensities()
    {
        if (emission.Propensities is not [.., var last])
        {
            return;
        }

        methods.Line(Optimised).Block($"public override double Propensity(int element, {Point})", () =>
        {
            foreach (Propensity one in emission.Propensities.Where(one => one != last))
            {
                WriteFlow(Invariant($"if (element < {one.Flow.Offset + one.Flow.Count})"), one);
            }

            WriteFlow("", last);
        });
        Optional(
            $"void Reads({In} x, Span<double> result)", emission.Propensities.Select(one => Assignment.To("result", one.Flow, one.Reads)));

        void WriteFlow(string test, Propensity one) =>
            methods.Block($"{test} // {CSharp.Comment(one.Flow.Name)}".TrimStart(), () => methods.Append(KernelBody.Of(frame, one)));
    }

    private void WriteRun()
    {
        const string Run = "job.Run<Dynamics, StateVector, ControlVector>(new(settings, inputs))";
        Node anyEmpty = nonZero.OrderBy(size => size.Id).Aggregate(emission.Graph.False, (any, size) => any | Partials.IsZero(size));
        if (emission.IsSmall)
        {
            methods.Lines(anyEmpty.Op == Op.False ? [] : ["// The kernels on structs do not test for groups of size 0."]);
            methods.Line("public override TResult Run<TResult>(IDynamicsJob<TResult> job) =>")
                .Line($"    {(anyEmpty.Op == Op.False ? "" : $"{frame.Field(anyEmpty)} ? base.Run(job) : ")}{Run};");
        }
    }

    private IEnumerable<Assignment> ToStates(string span, Node[] values) =>
        equations.States.Zip(values, (state, value) => Assignment.To(span, state, value));

    private IEnumerable<Assignment> Explained(string span, Node[] values, string[] comments) => ToStates(span, values).Zip(
        comments, (assignment, comment) => assignment with { Statement = (at, code) => $"{span}[{at}] = {code[0]};", Comment = comment });

    private IEnumerable<Assignment> ToStates(string span, ReverseMode gradient) =>
        ToStates(span, [.. equations.States.Select(state => gradient.In(Role.State, state))]);

    private void ByPulse(string signature, Func<Pulse, IEnumerable<Assignment>> assignments)
    {
        if (emission.Model.Pulses.Count > 0)
        {
            methods.Block(
                $"public override {signature}",
                () => emission.Model.Pulses.Select((pulse, i) => (pulse, i)).ToList().ForEach(each =>
                    methods.Block(
                        Invariant($"if (pulse == {each.i}) // {CSharp.Comment(each.pulse.Route)}"),
                        () => methods.Append(KernelBody.Of(frame, assignments(each.pulse))))));
        }
    }

    private void Optional(string signature, IEnumerable<Assignment> assignments, string? after = null)
    {
        Assignment[] all = [.. assignments];
        if (all.Any(assignment => assignment.Values.Any(value => !value.IsZero)))
        {
            Method(signature, all, after: after);
        }
    }

    /// <summary>A solve is over before tiered compilation would get to optimise its kernels.</summary>
    private void Method(string signature, IEnumerable<Assignment> assignments, string? before = null, string? after = null) =>
        methods.Line(Optimised).Block($"public override {signature}", () =>
        {
            methods.Lines(before is null ? [] : [before]).Append(KernelBody.Of(frame, assignments));
            methods.Lines(after is null ? [] : [after]);
        });
}
