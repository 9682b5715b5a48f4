namespace EpiDsl.Tests.Direct;

/// <summary>Feasible epidemics with linear, quadratic and mixed costs over six orders of magnitude, and limits that often bind.</summary>
internal static class RandomProblems
{
    public static Model From(double[] r)
    {
        double Between(int i, double low, double high) => low * Math.Pow(high / low, r[i]);
        Model model = r[0] < 0.5 ? new Distancing() : new Vaccination();
        double gamma = Between(1, 0.1, 0.4), r0 = Between(2, 1.3, 5), seed = Between(3, 1e-5, 1e-2), weight = Between(4, 1e-4, 1e2);
        model.Set("N", Between(5, 1, 1e8));
        model.Set("gamma", gamma);
        model.Set("beta", r0 * gamma);
        model.Set("seed", seed);
        model.Set("linear", r[6] < 0.65 ? weight : 0);
        model.Set("quadratic", r[6] > 0.5 ? weight : 0);
        if (model is Vaccination)
        {
            model.Set("most", Between(7, 0.01, 1));
            model.Set("daily", r[8] < 0.5 ? Between(9, 1e-3, 3e-2) : 2);
            model.Set("stock", r[10] < 0.6 ? Between(11, 0.03, 0.7) : 2);
            return model;
        }

        // A ceiling lies between the peaks with no control and with the most; a budget then does not bind.
        double most = Between(7, 0.2, 0.95);
        double Peak(double reproduction) =>
            reproduction * (1 - seed) > 1 ? 1 - ((1 + Math.Log(reproduction * (1 - seed))) / reproduction) : seed;
        model.Set("most", most);
        model.Set(r[8] < 0.45 ? "ceiling" : "budget", r[8] < 0.45
            ? double.Lerp(Peak(r0 * (1 - most)), Peak(r0), 0.05 + (0.9 * r[9]))
            : r[8] < 0.8 ? most * Between(9, 2, 70) : 1000);
        return model;
    }
}
