namespace EpiDsl;

/// <summary>A value, an option or a question does not fit the model. The message names the cause and the remedy.</summary>
/// <param name="message">The cause and the remedy.</param>
public sealed class ModelException(string message) : EpiDslException(message);
