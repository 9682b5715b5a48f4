using System.Collections;

namespace EpiDsl.Generator.Diagnostics;

/// <summary>Collects a model's problems, each once, and gives them in the order of the source.</summary>
internal sealed class ProblemList : IEnumerable<Problem>
{
    private readonly List<Problem> problems = [];
    private readonly HashSet<(Rule, Place)> seen = [];

    public bool HasErrors { get; private set; }

    /// <summary>Whether nobody would read any more errors, so that no effort need go into their remedies.</summary>
    public bool IsFull => HasErrors && problems.Count >= Limits.Problems;

    public void Add(Rule rule, Place place, string message)
    {
        if (!IsFull && seen.Add((rule, place)))
        {
            problems.Add(new(rule, place, message));
            HasErrors |= rule.IsError;
        }
    }

    public IEnumerator<Problem> GetEnumerator() => problems.OrderBy(problem => problem.Place.Declaration).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
