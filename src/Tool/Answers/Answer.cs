using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Answers;

/// <summary>What a verb found, in each form that a user can ask for. Tables and figures are only made if asked for.</summary>
internal sealed record Answer
{
    /// <summary>The fields of --json. <c>warnings</c>, <c>diagnostics</c> and <c>error</c> are added to them.</summary>
    public JsonFields Json { get; init; } = [];

    /// <summary>Writes the short form for a person.</summary>
    public Action<Summary>? Summary { get; init; }

    /// <summary>What --out saves.</summary>
    public Func<Table>? Table { get; init; }

    /// <summary>What --plot saves, one below another.</summary>
    public Func<IReadOnlyList<Figure>>? Figures { get; init; }

    /// <summary>Sets the figures' text, where that must not depend on the model being at hand.</summary>
    public Func<Typesetter>? Typesetter { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Set where a solver failed but left something to show: that is printed, no file is saved, and the status is 1.</summary>
    public SolverException? Failure { get; init; }
}
