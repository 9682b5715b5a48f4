using System.Collections;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace EpiDsl.Tool.Output;

/// <summary>
/// A JSON object. A value is null, a truth value, a number, a text, another object, a dictionary by name, or a sequence of these.
/// A number that is not finite is written as null.
/// </summary>
internal sealed class JsonFields : OrderedDictionary<string, object?>
{
    private bool isByName;

    /// <summary>One field a name: <c>ByName(info.Compartments.Names, (name, i) => state[i])</c>.</summary>
    public static JsonFields ByName(IEnumerable<string> names, Func<string, int, object?> value)
    {
        var fields = new JsonFields { isByName = true };
        foreach ((int i, string name) in names.Index())
        {
            fields[name] = value(name, i);
        }

        return fields;
    }

    /// <summary>The object on one line.</summary>
    public override string ToString()
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            Write(json, this);
        }

        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    private static void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case double number when double.IsFinite(number):
                json.WriteNumberValue(number);
                break;
            case null or double:
                json.WriteNullValue();
                break;
            case int or long or uint or ulong:
                json.WriteNumberValue(((IConvertible)value).ToDecimal(null));
                break;
            case bool truth:
                json.WriteBooleanValue(truth);
                break;
            case string text:
                json.WriteStringValue(text);
                break;
            case IEnumerable<KeyValuePair<string, object?>> fields:
                WriteObject(json, fields);
                break;
            case IEnumerable<KeyValuePair<string, double>> numbers:
                WriteObject(json, numbers);
                break;
            case IEnumerable items:
                WriteArray(json, items);
                break;
            default:
                throw new InvalidOperationException($"A {value.GetType().Name} has no form in JSON.");
        }
    }

    private static void WriteObject<T>(Utf8JsonWriter json, IEnumerable<KeyValuePair<string, T>> fields)
    {
        json.WriteStartObject();
        foreach ((string name, T value) in fields)
        {
            json.WritePropertyName(name);
            Write(json, value);
            if (Dated.Beside(name, value) is var (dateName, dates) && !IsByName(fields) && fields.All(field => field.Key != dateName))
            {
                json.WritePropertyName(dateName);
                Write(json, dates);
            }
        }

        json.WriteEndObject();
    }

    /// <summary>Whether the names are the modeller's own, among which "time" is no time.</summary>
    private static bool IsByName(object fields) => fields is not JsonFields { isByName: false };

    private static void WriteArray(Utf8JsonWriter json, IEnumerable items)
    {
        json.WriteStartArray();
        foreach (object? item in items)
        {
            Write(json, item);
        }

        json.WriteEndArray();
    }
}
