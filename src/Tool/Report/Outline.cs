namespace EpiDsl.Tool.Report;

/// <summary>The sections that every model may have, in the order of the page.</summary>
internal static class Outline
{
    /// <summary>Writes them side by side; none changes the model.</summary>
    public static Section[] Write(Study study, IProgress<SolverProgress> progress)
    {
        (string Id, string Title, Action<Section, Study> Write)[] parts =
        [
            ("model", "The model", ModelSection.Write),
            ("course", study.Info.Controls.Count > 0 ? "The course without control" : "The course over time", CourseSection.Write),
            ("r0", "The reproduction number", ReproductionSection.Write),
            ("equilibria", "Equilibria and stability", EquilibriumSection.Write),
            ("control", "Optimal control", ControlSection.Write),
            ("strategies", "Strategies compared", StrategySection.Write),
            ("wave", "Spread in space", WaveSection.Write),
        ];
        Section[] sections = Array.ConvertAll(parts, part => new Section(part.Id, part.Title, study.Typesetter));
        Task[] tasks = [.. parts.Zip(sections, (part, section) => Task.Factory.StartNew(
            () => section.Attempt("The rest of this section", () => part.Write(section, study)), TaskCreationOptions.LongRunning))];
        foreach ((Task task, Section section) in tasks.Zip(sections))
        {
            progress.Report(new(section.Title, (double)tasks.Count(other => other.IsCompleted) / tasks.Length));
            task.Wait(study.Cancellation);
        }

        return sections;
    }
}
