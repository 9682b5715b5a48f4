using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;

namespace EpiDsl.Tool.Report;

/// <summary>What an optimal control does, in a sentence.</summary>
internal static class ControlWording
{
    private const int MostSpells = 3;

    /// <summary>"The control u is at its upper bound, 1, from week 2.9 to 39.3, and between its bounds otherwise."</summary>
    public static string Course(Model model, Optimization best, int control)
    {
        string name = best.Info.Controls.NameAt(control);
        (double lower, double upper) = (model.LowerBounds[control], model.UpperBounds[control]);
        ControlSwitch[] switches = [.. best.Switches.Where(change => change.Control == name)];
        (double From, double To, ControlLevel Level)[] spells = switches is [] ? [] :
        [
            (0, switches[0].Time, switches[0].From),
            .. switches.Select((change, i) => (change.Time, i + 1 < switches.Length ? switches[i + 1].Time : best.Horizon, change.To)),
        ];

        // The lowest level that it takes is the background, against which the others are told.
        ControlLevel[] levels = [.. spells.Select(spell => spell.Level).Distinct().OrderDescending()];
        string course = levels is [.. { Length: > 0 } raised, var otherwise]
            ? $"is {string.Join(", ", raised.Select(level => $"{Where(level)} {When(level)}"))}, and {Where(otherwise)} otherwise"
            : Range(best, control);
        string top = levels is [ControlLevel.Between, ..] ? $" It {Range(best, control)}." : "";
        return $"The control {Wording.Described(best.Info.Controls, name)} {course}.{top}";

        string Where(ControlLevel level) => level switch
        {
            ControlLevel.Upper => $"at its upper bound of {Format.Number(upper, 4)}",
            ControlLevel.Lower => lower == 0 ? "0" : $"at its lower bound of {Format.Number(lower, 4)}",
            _ => "between its bounds",
        };

        string When(ControlLevel level) => Array.FindAll(spells, spell => spell.Level == level) is var at && at.Length > MostSpells
            ? $"in {Format.Count(at.Length, "spell")}"
            : Format.List(at.Select(spell => Spell(spell.From, spell.To, best)));
    }

    private static string Spell(double from, double to, Optimization best) =>
        from == 0 ? $"until {Format.Time(to, best.Info)}"
        : to == best.Horizon ? $"from {Format.Time(from, best.Info)} on"
        : $"from {Format.Time(from, best.Info)} to {Format.Number(to, 4)}";

    private static string Range(Optimization best, int control)
    {
        (double Time, double Value)[] course = [.. best.Times.Select(t => (t, best.ControlsAt(t)[control]))];
        ((double time, double most), double least) = (course.MaxBy(point => point.Value), course.Min(point => point.Value));
        return Format.Number(least, 4) == Format.Number(most, 4)
            ? $"stays at {Format.Number(most, 4)}"
            : $"peaks at {Format.Number(most, 3)} ({Format.Time(time, best.Info)})";
    }
}
