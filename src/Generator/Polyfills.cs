namespace EpiDsl.Generator;

/// <summary>What netstandard2.0 lacks.</summary>
internal static class Polyfills
{
    public static bool IsFinite(this double value) => !double.IsNaN(value) && !double.IsInfinity(value);

    public static TValue GetOrAdd<TKey, TValue>(this Dictionary<TKey, TValue> dictionary, TKey key, Func<TValue> create)
        where TKey : notnull =>
        dictionary.TryGetValue(key, out TValue? value) ? value : dictionary[key] = create();

    public static TValue? Find<TKey, TValue>(this Dictionary<TKey, TValue> dictionary, TKey key)
        where TKey : notnull =>
        dictionary.TryGetValue(key, out TValue? value) ? value : default;

    public static string Join<T>(this IEnumerable<T> items, string separator) => string.Join(separator, items);
}
