using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiDsl.Tool.Tables;

/// <summary>The ages from one birthday up to, but without, another: 0-4, 00-04, [0,5), &lt;5 and A00-A04 are all from 0 to 5.</summary>
internal readonly partial record struct AgeBand(double From, double To)
{
    private const int Longest = 40;

    /// <summary>Null where a label is no band. In 0-5, 5-15, where one ends as the next starts, the upper ages are left out.</summary>
    public static AgeBand?[] Read(IReadOnlyList<string> labels)
    {
        (AgeBand Band, bool IsDashed)?[] read = [.. labels.Select(ReadOne)];
        HashSet<double> starts = [.. read.Where(one => one is not null).Select(one => one!.Value.Band.From)];
        bool shareEnds = read.Any(one => one is { IsDashed: true })
            && read.All(one => one is not ({ } band, true) || !starts.Contains(band.To))
            && read.Any(one => one is ({ } band, true) && band.To - 1 > band.From && starts.Contains(band.To - 1));
        return Array.ConvertAll(read, one => one is ({ } band, true) && shareEnds ? band with { To = band.To - 1 } : one?.Band);
    }

    /// <summary>Null unless every label is a band.</summary>
    public static AgeBand[]? ReadAll(IReadOnlyList<string> labels) =>
        Read(labels) is var bands && bands.All(band => band is not null) ? Array.ConvertAll(bands, band => band!.Value) : null;

    /// <summary>
    /// Why finer bands do not make up coarser ones, as the end of a sentence; null if they do. Bands that stop at some great age may
    /// make up an open one.
    /// </summary>
    public static string? Misfit(IReadOnlyList<AgeBand> fine, IReadOnlyList<AgeBand> coarse, bool mayHaveGaps = false)
    {
        foreach (AgeBand whole in coarse)
        {
            double reached = whole.From;
            foreach (AgeBand part in fine.Where(part => part.From < whole.To && part.To > whole.From).OrderBy(part => part.From))
            {
                string? fault = !whole.Holds(part) ? $"the ages {part} lie partly outside {whole}"
                    : part.From < reached ? $"the ages {part} overlap another band"
                    : part.From > reached && !mayHaveGaps ? $"the ages {new AgeBand(reached, part.From)} are absent"
                    : null;
                if (fault is not null)
                {
                    return fault;
                }

                reached = part.To;
            }

            if (!mayHaveGaps && reached < whole.To && (double.IsFinite(whole.To) || reached == whole.From))
            {
                return $"the ages {new AgeBand(reached, whole.To)} are absent";
            }
        }

        return null;
    }

    public bool Holds(AgeBand part) => From <= part.From && part.To <= To;

    public override string ToString() => double.IsFinite(To) ? Invariant($"{From}-{To - 1}") : Invariant($"{From}+");

    private static (AgeBand Band, bool IsDashed)? ReadOne(string label)
    {
        if (label.Length > Longest || !label.Any(char.IsAsciiDigit))
        {
            return null;
        }

        GroupCollection parts = Spelling().Match(Filler().Replace(label, " ").Trim(' ', '_', '.', ':')).Groups;
        double Age(string part) => double.TryParse(parts[part].ValueSpan, CultureInfo.InvariantCulture, out double age) ? age : double.NaN;
        (AgeBand band, bool isDashed) = parts switch
        {
            _ when parts["from"].Success => (new AgeBand(Age("from"), Age("to") + (parts["open"].Success ? 0 : 1)), !parts["open"].Success),
            _ when parts["least"].Success => (new(Age("least"), double.PositiveInfinity), false),
            _ when parts["below"].Success => (new(0, Age("below")), false),
            _ => (new(0, Age("most") + 1), false),
        };
        return band.From < band.To ? (band, isDashed) : null;
    }

    [GeneratedRegex(
        @"(?<!\p{L})(?:age[ds]?|agegroup|group|alter|edad|years?|yrs?|jahre?|ans|años|old|[acxy])(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex Filler();

    [GeneratedRegex(
        """
        ^(?:\[?\s*(?<from>[0-9]{1,3})(?:[-–—_.,\s]|to|bis)+(?<to>[0-9]{1,3})\s*(?:(?<open>[)[])|\])?
          |\[?\s*(?<least>[0-9]{1,3})[_.\s]*(?:\+|plus|p|(?:and|or|&)[_.\s]*(?:over|older|above|more|up)|[-,]\s*(?:inf|∞)?[)\]]?)
          |(?:≥|>=?|ge|over|ab)[_.\s]*(?<least>[0-9]{1,3})
          |(?:<|lt|under|unter|below|less[_\s]than)[_.\s]*(?<below>[0-9]{1,3})
          |(?:≤|<=|le)[_.\s]*(?<most>[0-9]{1,3}))$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Spelling();
}
