namespace EpiDsl.Tool.Commands;

internal enum ExitStatus
{
    Done = 0,
    SolverFailed = 1,
    BadInput = 2,

    /// <summary>128 + SIGINT, as shells report it.</summary>
    Interrupted = 130,
}
