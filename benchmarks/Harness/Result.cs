namespace EpiDsl.Benchmarks;

/// <summary>One row of the table.</summary>
/// <param name="Work">What was done.</param>
/// <param name="Ours">Our figure, with its unit.</param>
/// <param name="Peer">The peer's name and figure.</param>
/// <param name="Ratio">How the two compare.</param>
/// <param name="Target">What we aim for.</param>
/// <param name="Met">Whether we get there; null where there is no target.</param>
internal sealed record Result(string Work, string Ours, string Peer = "", string Ratio = "", string Target = "", bool? Met = null)
{
    public const string Header = "| Work | EpiDsl | Peer | Ratio | Target | Met |\n|---|---|---|---|---|---|";

    /// <summary>Our time should be at most a multiple of the peer's.</summary>
    public static Result AtMost(string work, Measurement ours, string peer, Measurement theirs, double multiple) => new(
        work, Time(ours.Seconds), $"{peer}: {Time(theirs.Seconds)}", $"{ours.Seconds / theirs.Seconds:F2} of its time",
        $"at most {multiple}", ours.Seconds <= multiple * theirs.Seconds);

    /// <summary>We should be so many times as fast as the peer; null for no target.</summary>
    public static Result Faster(string work, Measurement ours, string peer, Measurement theirs, double? times) => new(
        work, Time(ours.Seconds), $"{peer}: {Time(theirs.Seconds)}", $"{theirs.Seconds / ours.Seconds:F1} times as fast",
        times is null ? "" : $"{times} times", times is null ? null : theirs.Seconds >= times * ours.Seconds);

    public static string Time(double seconds) => seconds switch
    {
        < 0.9995e-6 => $"{seconds * 1e9:G3} ns",
        < 0.9995e-3 => $"{seconds * 1e6:G3} µs",
        < 0.9995 => $"{seconds * 1e3:G3} ms",
        _ => $"{seconds:G3} s",
    };

    public static string Memory(double bytes) => bytes switch
    {
        < 999.5 => $"{bytes:G3} B",
        < 999.5e3 => $"{bytes / 1e3:G3} kB",
        _ => $"{bytes / 1e6:G3} MB",
    };

    public override string ToString() =>
        $"| {Work} | {Ours} | {Peer} | {Ratio} | {Target} | {Met switch { true => "yes", false => "**no**", _ => "" }} |";
}
