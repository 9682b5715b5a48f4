using System.CommandLine;
using EpiDsl.Tool.Answers;
using EpiDsl.Tool.Output;
using EpiDsl.Tool.Plots;

namespace EpiDsl.Tool.Commands;

/// <summary>--plot, and the flags that choose what it draws.</summary>
internal sealed class PlotFlags
{
    private const double Narrowest = 50, Widest = 600;

    private readonly Option<string[]?> figures = Flags.Names("--figure", "NAMES", "Plot only these figures, such as controls.");
    private readonly Option<string[]?> show = Flags.Names("--show", "E,I", "Plot only these quantities.");
    private readonly Option<bool> together = Flags.Switch("--together", "Plot the quantities on one pair of axes.");
    private readonly Option<string> window =
        Flags.Text("--window", "from..to", "Plot only this stretch of time, between numbers or dates.");
    private readonly Option<bool> log = Flags.Switch("--log", "Plot on a logarithmic vertical axis.");
    private readonly Option<string> across = Flags.Text("--across", "NAME", "Plot a scan against R0, or against the value that varies.");
    private readonly Option<double?> width = Flags.Number("--width", "MM", "The plot's width in print; 85 or 174 mm by default.");

    public Option<string> File { get; } = Flags.Text("--plot", "FILE", "Save the figures as .svg, .pdf or .png.");

    private Option[] Choices => [figures, show, together, window, log, across, width];

    public void AddTo(Command verb) =>
        Choices.Where(choice => choice != across || verb.Name == "analyze").Prepend(File).ToList().ForEach(verb.Add);

    /// <summary>Refuses, before the work starts, what could not be plotted after it.</summary>
    public void RequireUsable(Invocation call)
    {
        string? name = call.Get(File);
        string? fault = name is null ? Array.Find(Choices, call.Has) is { } choice ? $"{choice.Name} steers a plot. Add --plot FILE." : null
            : PictureFile.FormatOf(name) is null ? $"--plot writes SVG, PDF or PNG. Name the file '{Path.ChangeExtension(name, ".svg")}'."
            : call.Get(width) is not (null or (>= Narrowest and <= Widest))
                ? Invariant($"--width takes {Narrowest} to {Widest} millimetres.")
            : call.Get(window)?.Split("..").Length is not (null or 2) ? "--window takes a range such as 20..60."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }

        if (name is not null)
        {
            call.Files.RequireWritable(name);
        }
    }

    /// <summary>The bytes of the file; null without --plot.</summary>
    public byte[]? Draw(Answer answer, Invocation call)
    {
        if (call.Get(File) is not { } name)
        {
            return null;
        }

        var choices = new PlotChoices
        {
            Figures = call.Get(figures),
            Quantities = call.Get(show),
            Across = call.Get(across),
            Window = call.Get(window)?.Split("..") is [var from, var to]
                ? (call.TimeOf(from, window.Name), call.TimeOf(to, window.Name))
                : null,
            Together = call.Get(together),
            Logarithmic = call.Get(log),
        };
        Figure[] chosen = choices.Apply(answer.Figures?.Invoke() ?? []);
        Typesetter typesetter = answer.Typesetter?.Invoke() ?? new(call.Info);
        return PictureFile.Bytes(FigureSheet.Of(chosen, typesetter, millimetres: call.Get(width)), PictureFile.FormatOf(name)!.Value);
    }
}
