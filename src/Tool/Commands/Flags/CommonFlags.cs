namespace EpiDsl.Tool.Commands;

/// <summary>The shared flags that only some verbs can honour.</summary>
[Flags]
internal enum CommonFlags
{
    None = 0,
    Until = 1,

    /// <summary>--out, which saves <see cref="Answers.Answer.Table"/>.</summary>
    Out = 2,

    /// <summary>--plot, which saves <see cref="Answers.Answer.Figures"/>.</summary>
    Plot = 4,

    All = Until | Out | Plot,
}
