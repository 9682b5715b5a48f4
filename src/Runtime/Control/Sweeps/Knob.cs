namespace EpiDsl.Control.Sweeps;
internal static class Knob
{
    public static double D(string n, double d) => Environment.GetEnvironmentVariable(n) is { } s ? double.Parse(s, System.Globalization.CultureInfo.InvariantCulture) : d;
    public static int I(string n, int d) => (int)D(n, d);
    public static readonly bool Trace = I("TRACE", 0) > 0;
}
