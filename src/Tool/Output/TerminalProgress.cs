using Spectre.Console;

namespace EpiDsl.Tool.Output;

/// <summary>A spinner with the stage and the share done. It appears only once work has taken a while, and erases itself.</summary>
internal sealed class TerminalProgress : IProgress<SolverProgress>, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.7);
    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(0.1);

    private readonly ManualResetEventSlim finished = new();
    private readonly Lock gate = new();
    private readonly Thread? display;
    private SolverProgress latest = new("Working", null);

    /// <param name="terminal">Null where nobody is watching.</param>
    public TerminalProgress(TextWriter? terminal)
    {
        if (terminal is not null)
        {
            display = new(() => ShowIfSlow(terminal)) { IsBackground = true };
            display.Start();
        }
    }

    public void Report(SolverProgress value)
    {
        lock (gate)
        {
            latest = value;
        }
    }

    public void Dispose()
    {
        finished.Set();
        display?.Join();
        finished.Dispose();
    }

    private void ShowIfSlow(TextWriter terminal)
    {
        if (!finished.Wait(Patience) && Environment.GetEnvironmentVariable("TERM") != "dumb")
        {
            Show(terminal);
        }
    }

    private void Show(TextWriter terminal)
    {
        var settings =
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal), Ansi = AnsiSupport.Yes, Interactive = InteractionSupport.Yes };
        AnsiConsole.Create(settings).Status().Start(Text(), status =>
        {
            while (!finished.Wait(Refresh))
            {
                status.Status(Text());
            }
        });
    }

    private string Text()
    {
        lock (gate)
        {
            return Markup.Escape(Format.Printable(latest.Stage)) + (latest.Fraction is { } done ? Invariant($" {100 * done:0}%") : "");
        }
    }
}
