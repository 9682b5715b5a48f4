namespace EpiDsl.Tool.Report;

/// <summary>The sections that every model may have, in the order of the page.</summary>
internal static class Outline
{
    /// <summary>Writes them side by side; none changes the model.</summary>
    public static Section[] Write(Study study, IProgress<SolverProgress> progress)
    {
        (Section Section, Action<Section, Study> Write)[] parts =
        [
            (new("model", "The model"), ModelSection.Write),
            (new("course", study.Info.Controls.Count > 0 ? "The course without control" : "The course over time"), CourseSection.Write),
            (new("r0", "The reproduction number"), ReproductionSection.Write),
            (new("equilibria", "Equilibria and stability"), EquilibriumSection.Write),
            (new("control", "Optimal control"), ControlSection.Write),
            (new("strategies", "Strategies compared"), StrategySection.Write),
            (new("wave", "Spread in space"), WaveSection.Write),
        ];
        Task[] tasks = Array.ConvertAll(parts, part => Task.Factory.StartNew(() => part.Write(part.Section, study), TaskCreationOptions.LongRunning));
        foreach ((int i, Task task) in tasks.Index())
        {
            progress.Report(new(parts[i].Section.Title, (double)tasks.Count(other => other.IsCompleted) / tasks.Length));
            task.GetAwaiter().GetResult();
        }

        return Array.ConvertAll(parts, part => part.Section);
    }
}
