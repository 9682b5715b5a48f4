namespace EpiDsl.Control.Direct;

internal static class Knob
{
    public static Action<string>? Trace { get; set; }

    public static Dictionary<string, double> Values { get; } = [];

    public static double Get(string name, double value) => Values.Count == 0 ? value : Values.GetValueOrDefault(name, value);
}
