namespace EpiDsl;

/// <summary>What every exception of this library has in common: a message that names the cause and the remedy.</summary>
public abstract class EpiDslException : Exception
{
    private protected EpiDslException(string message)
        : base(message)
    {
    }
}
