using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Commands;

/// <summary>Uniform variations within a share either side of the model's own values: <c>beta=25%</c> and <c>*=25%</c>.</summary>
internal static class ShareVariations
{
    /// <summary>A nudge that moves whatever is declared in terms of a value, and keeps it in its domain.</summary>
    private const double Nudge = 1 - 1e-6;

    public static Variation[] Of(Model model, string name, string share)
    {
        ModelInfo info = model.Info;
        Layout? home = Array.Find([info.Parameters, info.Compartments, info.Controls], layout => layout.Find(name) is not null);
        string[] elements = home?.Find(name) is var (first, count) ? [.. Enumerable.Range(first, count).Select(home.NameAt)] : [name];
        return Around(model, name, elements, Share(name, share)) is [_, ..] variations
            ? variations
            : throw new InputException($"--vary {name}: it is 0, and so is any share of it. Give a range, such as 0..0.1.");
    }

    /// <summary>Every parameter that is not varied already, is not 0, and does not follow from others.</summary>
    public static Variation[] OfTheRest(Model model, IEnumerable<Variation> varied, string share, List<Diagnostic> remarks)
    {
        double width = Share("*", share);
        Layout parameters = model.Info.Parameters;
        HashSet<string> following = Following(model);
        HashSet<string> taken =
        [
            .. varied.SelectMany(one => parameters.Find(one.Name) is var (first, count) ? Enumerable.Range(first, count) : [])
                .Select(parameters.NameAt),
        ];
        List<Variation> variations = [];
        List<string> leftOut = [];
        foreach (Quantity parameter in parameters.Where(parameter => !Elements(parameter).All(taken.Contains)))
        {
            string[] free = [.. Elements(parameter).Where(name => !taken.Contains(name) && !following.Contains(name))];
            Variation[] own = Around(model, free.Length == parameter.Count ? parameter.Name : null, free, width);
            variations.AddRange(own);
            leftOut.AddRange(own is [] ? [$"{parameter.Name} ({(free is [] ? "it follows others" : "it is 0")})"] : []);
        }

        remarks.AddRange(leftOut is [] ? [] : [new(Severity.Warning, $"--vary * does not draw {Format.List(leftOut)}.")]);
        return [.. variations];
    }

    private static IEnumerable<string> Elements(Quantity quantity) => Enumerable.Range(0, quantity.Count).Select(quantity.ElementName);

    private static double Share(string name, string text) =>
        text is [.. var number, '%'] && ConstantExpression.Evaluate(number, $"--vary {name}") is > 0 and <= 100 and var percent
            ? percent / 100
            : throw new InputException($"--vary {name} takes a share above 0 and up to 100%, as in \"{name}=25%\"; not '{text}'.");

    /// <summary>Groups that are all alike stay alike, and are drawn as one under the name of the whole.</summary>
    private static Variation[] Around(Model model, string? whole, string[] elements, double share)
    {
        (string Name, double Value)[] values = [.. elements.Select(name => (name, model.Get(name)))];
        values = whole is not null && values.DistinctBy(one => one.Value).Count() == 1 ? [(whole, values[0].Value)] : values;
        return
        [
            .. from one in values
               where one.Value != 0
               let reach = share * Math.Abs(one.Value)
               let range = Distribution.Uniform(Format.Rounded(one.Value - reach, 14), Format.Rounded(one.Value + reach, 14))
               select new Variation(one.Name, range),
        ];
    }

    /// <summary>The parameters that move when another one does.</summary>
    private static HashSet<string> Following(Model model)
    {
        HashSet<string> following = [];
        foreach (Quantity parameter in model.Info.Parameters)
        {
            Model nudged = model.Clone();
            nudged.Set(parameter.Name, [.. Elements(parameter).Select(name => Nudge * model.Get(name))]);
            following.UnionWith(
                model.Info.Parameters.Except([parameter]).SelectMany(Elements).Where(name => nudged.Get(name) != model.Get(name)));
        }

        return following;
    }
}
