using System.Globalization;
using System.Text.Json;

namespace EpiDsl.Tool.Tests;

/// <summary>Reads JSON by a path such as <c>states/S[child]/0</c>; a negative position counts from the end.</summary>
internal static class JsonPaths
{
    public static JsonElement At(this JsonElement json, string path) => path.Split('/').Aggregate(json, (element, step) =>
        element.ValueKind == JsonValueKind.Array && int.Parse(step, CultureInfo.InvariantCulture) is var i
            ? element[i < 0 ? element.GetArrayLength() + i : i]
            : element.GetProperty(step));

    public static double Number(this JsonElement json, string path) => json.At(path).GetDouble();

    public static double[] Numbers(this JsonElement json, string path) =>
        [.. json.At(path).EnumerateArray().Select(item => item.GetDouble())];

    public static string? Text(this JsonElement json, string path) => json.At(path).GetString();
}
