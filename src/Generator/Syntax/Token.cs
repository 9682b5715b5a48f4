using EpiDsl.Generator.Diagnostics;

namespace EpiDsl.Generator.Syntax;

internal enum TokenKind
{
    End,
    Unknown,
    Number,

    /// <summary>A day of the calendar, as in <c>2021-03-01</c>.</summary>
    Date,
    Name,

    /// <summary>Square brackets and all between them, since a label such as <c>65+</c> follows no grammar.</summary>
    Subscripts,

    /// <summary>Raised digits, as in <c>u²</c>.</summary>
    Superscript,
    Open,
    Close,
    Comma,
    Arrow,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
}

internal readonly record struct Token(TokenKind Kind, TextRange Range, string Text, double Value = 0);
