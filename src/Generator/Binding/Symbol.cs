using EpiDsl.Generator.Algebra;
using EpiDsl.Generator.Reading;
using EpiDsl.Generator.Syntax;

namespace EpiDsl.Generator.Binding;

/// <summary>A declared name, and what binding has found out about it so far.</summary>
internal sealed class Symbol(Entry entry, Snippet source, NameExpr head)
{
    public Entry Entry => entry;

    public DeclarationKind Kind => entry.Kind;

    /// <summary>The argument that declares the name.</summary>
    public Snippet Source => source;

    public NameExpr Head => head;

    public string Name => head.Name.Text;

    /// <summary>Such as "the parameter 'beta'".</summary>
    public string Phrase => $"the {Kind.ToString().ToLowerInvariant()} '{Name}'";

    /// <summary>The argument that holds its value; for a control, its lower bound.</summary>
    public Value Body => entry.Value(Kind switch
    {
        DeclarationKind.Let => "expression",
        DeclarationKind.Flow => "rate",
        _ when entry.IsConstantControl => "min",
        DeclarationKind.Control => "min",
        _ => "value",
    });

    /// <summary>Null until its dimensions are known, and for good if they are wrong.</summary>
    public Quantity? Quantity { get; set; }

    /// <summary>What a let or a flow stands for, or the default of a parameter or an input.</summary>
    public Node? Value { get; set; }
}
