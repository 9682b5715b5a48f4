using System.CommandLine;

namespace EpiDsl.Tool.Commands;

/// <summary>A flag that takes a time: a number, or a date. It is read once the run's origin is known.</summary>
internal sealed class TimeOption(string name) : Option<string>(name);
