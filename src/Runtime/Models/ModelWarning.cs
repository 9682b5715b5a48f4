namespace EpiDsl;

/// <summary>The kind of a warning. Unlike its text, it stays the same from one release to the next.</summary>
public enum WarningCode
{
    /// <summary>A compartment starts below 0, or falls below it.</summary>
    NegativeState,

    /// <summary>The result is less accurate than is usual, or its accuracy is not known.</summary>
    Inaccurate,

    /// <summary>The state slides along the threshold of a condition.</summary>
    Sliding,

    /// <summary>A policy leaves the bounds of a control, or breaks a constraint.</summary>
    InfeasiblePolicy,

    /// <summary>Different starts led to different results, or a search stopped early. There may be others.</summary>
    IncompleteSearch,

    /// <summary>A part of the result is missing.</summary>
    Unanswered,

    /// <summary>The result rests on a choice that was made for the user, or is easily misread.</summary>
    Interpretation,

    /// <summary>A count adds up several populations.</summary>
    MixedPopulations,

    /// <summary>Some observations were left out, or look other than they are taken to be.</summary>
    Data,

    /// <summary>The data do not determine an estimate.</summary>
    Unidentifiable,

    /// <summary>The residuals belie the loss, and with it the standard errors.</summary>
    Residuals,

    /// <summary>Some members of an ensemble failed, or were solved with a warning.</summary>
    Members,

    /// <summary>There are too few samples for a statistic.</summary>
    FewSamples,
}

/// <summary>Something that may make a result misleading.</summary>
/// <param name="Code">Its kind, for programs.</param>
/// <param name="Message">The cause and the remedy, for people.</param>
public sealed record ModelWarning(WarningCode Code, string Message);

internal static class ModelWarnings
{
    public static IReadOnlyList<string> Texts(this IEnumerable<ModelWarning> warnings) => [.. warnings.Select(warning => warning.Message)];

    /// <summary>A warning for each message that there is.</summary>
    public static IEnumerable<ModelWarning> For(this WarningCode code, params IEnumerable<string?> messages) =>
        messages.OfType<string>().Select(message => new ModelWarning(code, message));
}
