using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;

namespace EpiDsl.Tool.Derivations;

using Quantity = Generator.Algebra.Quantity;

/// <summary>The differential equations, and their Jacobian.</summary>
internal sealed class DynamicsStatements(Workings workings)
{
    private const int MostCompartments = 60;

    private readonly Vocabulary vocabulary = workings.Vocabulary;

    /// <summary>Introduces the equations of a pulse.</summary>
    public static Remark When(Pulse pulse, Transcriber transcriber) => pulse.Every.IsZero
        ? new("At time ", transcriber.Write(pulse.At), ":")
        : new("At time ", transcriber.Write(pulse.At), " and every ", transcriber.Write(pulse.Every), " after it:");

    public IEnumerable<Statement> Dynamics()
    {
        foreach ((Quantity state, Node rate) in workings.States.Zip(workings.Equations.Rhs))
        {
            yield return new Equation(vocabulary.Of(Role.State, state).Qualified(Qualifier.Rate), workings.Collected(rate));
        }

        Equation[] lets = [.. workings.Model.Lets.Where(let => let.Value.Role != Role.Table).Select(Definition)];
        foreach (Statement statement in lets is [] ? [] : lets.Prepend<Statement>(new Remark("where")))
        {
            yield return statement;
        }

        foreach (Pulse pulse in workings.Model.Pulses)
        {
            yield return When(pulse, workings.Transcriber);
            foreach ((Quantity state, Node jump) in workings.States.Zip(workings.Equations.Jump(pulse))
                .Where(change => !change.Second.IsZero))
            {
                Symbol x = vocabulary.Of(Role.State, state);
                yield return new Equation(x.Qualified(Qualifier.After), x + workings.Collected(jump));
            }
        }

        foreach (Trigger trigger in workings.Model.Triggers)
        {
            yield return new Remark("When ", workings.Transcriber.Write(trigger.Condition), " turns true:");
            foreach (Transfer change in trigger.Changes)
            {
                yield return new Equation(vocabulary.Of(change.To!).Qualified(Qualifier.After), workings.Transcriber.Write(change.Amount));
            }
        }

        foreach (Compartment compartment in workings.Model.Compartments.Where(compartment => compartment.Diffusion is not null))
        {
            yield return new Remark(
                "In space, ",
                vocabulary.Of(Role.State, compartment.Quantity),
                " also diffuses, with the coefficient ",
                workings.Transcriber.Write(compartment.Diffusion!),
                ".");
        }
    }

    public IEnumerable<Statement> Jacobian()
    {
        TooLongException.ThrowIf(workings.States.Length > MostCompartments);
        MatrixEquation jacobian =
            workings.Matrix(vocabulary.Jacobian, workings.Partials.Of(workings.Equations.Rhs, workings.States), workings.Transcriber.Write);
        IEnumerable<Symbol> order = workings.States.Select(state => vocabulary.Named(state.Name));
        return
        [
            new Remark("Rows are the rates of ", order, "; columns are the same compartments."), jacobian, .. workings.Legend(jacobian),
        ];
    }

    private Equation Definition(Definition let) => new(
        vocabulary.Element(let.Quantity.Name, let.Quantity, GroupIndex.Of(workings.Graph.Variables.For(let.Quantity.Shape))),
        workings.Transcriber.Define(let.Value));
}
