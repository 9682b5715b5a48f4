namespace EpiDsl.Generator.Diagnostics;

/// <summary>A kind of problem. Codes are numbered by stage, and each has an entry in docs/diagnostics.md.</summary>
internal sealed record Rule(string Id, string Title, bool IsError = true)
{
    public static readonly Rule ClassShape = new("EPI001", "The class cannot be a model");
    public static readonly Rule ValueType = new("EPI002", "A value of the wrong type");
    public static readonly Rule IntegerArithmetic = new("EPI003", "C# integer arithmetic in a value");

    public static readonly Rule Syntax = new("EPI101", "Syntax error");
    public static readonly Rule MissingOperator = new("EPI102", "Missing operator");
    public static readonly Rule DecimalComma = new("EPI103", "Decimal comma");
    public static readonly Rule Route = new("EPI104", "Malformed route");
    public static readonly Rule InvalidName = new("EPI105", "Invalid name");

    public static readonly Rule UnknownName = new("EPI201", "Unknown name");
    public static readonly Rule Duplicate = new("EPI202", "Declared twice");
    public static readonly Rule Unused = new("EPI203", "Unused name", IsError: false);
    public static readonly Rule Cycle = new("EPI204", "Circular definition");
    public static readonly Rule Call = new("EPI205", "Wrong call");
    public static readonly Rule Condition = new("EPI206", "A condition and a number are mixed up");
    public static readonly Rule NotAllowedHere = new("EPI207", "The name cannot be used here");
    public static readonly Rule NoCompartment = new("EPI208", "No compartment");

    public static readonly Rule Strata = new("EPI301", "Malformed strata");
    public static readonly Rule Index = new("EPI302", "Mismatched dimensions");
    public static readonly Rule ArrayLength = new("EPI303", "An array of the wrong length");
    public static readonly Rule IndexRange = new("EPI304", "An index leaves its dimension");
    public static readonly Rule IndexLikeLabel = new("EPI305", "An index looks like a mistyped label", IsError: false);

    public static readonly Rule BoundsOrder = new("EPI401", "Bounds in the wrong order");
    public static readonly Rule IdleControl = new("EPI402", "A control with no effect", IsError: false);
    public static readonly Rule Objective = new("EPI403", "Malformed objective");
    public static readonly Rule Constraint = new("EPI404", "Malformed constraint");
    public static readonly Rule EmptySource = new("EPI405", "A rate does not vanish when its source is empty", IsError: false);
    public static readonly Rule ValueRange = new("EPI406", "A value out of range");
    public static readonly Rule PulseTime = new("EPI407", "A pulse without a time");
    public static readonly Rule Infection = new("EPI408", "An infection that enters no infected compartment");
    public static readonly Rule Population = new("EPI409", "A population with two names");
    public static readonly Rule DeadEnd = new("EPI410", "Nothing leaves a group", IsError: false);
    public static readonly Rule Stages = new("EPI411", "Malformed stages");
    public static readonly Rule RepeatedRoute = new("EPI412", "A variant's flow adds to an inherited one", IsError: false);
    public static readonly Rule Date = new("EPI413", "A date without a calendar");
    public static readonly Rule Symbol = new("EPI414", "A symbol that cannot be typeset");
    public static readonly Rule Scenario = new("EPI415", "Malformed scenario");
    public static readonly Rule Event = new("EPI416", "Malformed event");

    public static readonly Rule Limit = new("EPI501", "Beyond a limit");
    public static readonly Rule Fault = new("EPI599", "A fault in EpiDsl");
}
