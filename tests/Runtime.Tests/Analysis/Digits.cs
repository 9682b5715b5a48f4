using System.Globalization;

namespace EpiDsl.Tests.Analysis;

internal static class Digits
{
    /// <summary>Requires each value to round to its published form. The published ones stand between spaces.</summary>
    public static void Agree(string published, params IEnumerable<double> values)
    {
        string[] texts = published.Split(' ');
        double[] actual = [.. values];
        Assert.Equal(texts.Length, actual.Length);
        foreach ((string text, double value) in texts.Zip(actual))
        {
            string[] parts = text.Split('e');
            int exponent = parts is [_, var power] ? int.Parse(power, CultureInfo.InvariantCulture) : 0;
            int decimals = parts[0].Split('.') is [_, var fraction] ? fraction.Length : 0;
            Close.Absolute(double.Parse(text, CultureInfo.InvariantCulture), value, 0.5 * Math.Pow(10, exponent - decimals));
        }
    }

    /// <summary>Likewise for the values of some names, which also stand between spaces.</summary>
    public static void Agree(string published, IReadOnlyDictionary<string, double> values, string names) =>
        Agree(published, names.Split(' ').Select(name => values[name]));
}
