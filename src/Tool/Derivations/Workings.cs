using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Binding;
using EpiDsl.Generator.Derivation;

namespace EpiDsl.Tool.Derivations;

using Quantity = Generator.Algebra.Quantity;

/// <summary>What all chapters of one model's derivation work with.</summary>
internal sealed record Workings(Equations Equations, Vocabulary Vocabulary, Transcriber Transcriber, PartialDerivatives Partials)
{
    public BoundModel Model => Equations.Model;

    public Graph Graph => Model.Graph;

    public Quantity[] States { get; } = [.. Equations.States];

    /// <summary>The compartments that each named disease-free size adds up.</summary>
    public Dictionary<string, Node[]> Sizes { get; } = [];

    /// <summary>With the terms in one compartment drawn together.</summary>
    public Formula Collected(Node node) => Shortener.Cancelled(Transcriber.Write(node).Collected(Dependence.State));

    public MatrixEquation Matrix(string name, Entry[][] entries, Func<Node, Formula> write) => new(
        new(name),
        [
            .. entries.Select(row => row.Select(entry => new Equation(
                new Symbol(name) { Of = [Vocabulary.Of(entry.Row), Vocabulary.Of(entry.Column)] },
                Shortener.Cancelled(write(entry.Value)).Factored())).ToArray()),
        ]);

    /// <summary>Says what delta means, if the matrix holds one.</summary>
    public IEnumerable<Remark> Legend(MatrixEquation matrix) =>
        matrix.NonZero.Any(entry => entry.Right.Symbols.Any(symbol => symbol.Leaf?.Role == Role.StateChange))
            ? [new(new Symbol(Vocabulary.Kronecker), " is 1 where its two groups are the same, and 0 elsewhere.")]
            : [];
}
