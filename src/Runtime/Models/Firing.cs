namespace EpiDsl;

/// <summary>One time at which an event acted.</summary>
/// <param name="Time">When its condition turned true.</param>
/// <param name="Condition">As it was declared, with the group if it has indices: "I[r] &gt; 50 for north".</param>
public readonly record struct Firing(double Time, string Condition);
