namespace EpiDsl;

/// <summary>The changeable values of a stratified name, one a group.</summary>
/// <typeparam name="T">A number, or the time series of an input.</typeparam>
public sealed class GroupSettings<T>
{
    private readonly Quantity quantity;
    private readonly Func<int, T> read;
    private readonly Action<int, T> write;

    internal GroupSettings(Quantity quantity, Func<int, T> read, Action<int, T> write) =>
        (this.quantity, this.read, this.write) = (quantity, read, write);

    /// <summary>One group, by its position along each dimension.</summary>
    public T this[params ReadOnlySpan<int> positions]
    {
        get => read(quantity.ElementAt(positions));
        set => write(quantity.ElementAt(positions), value);
    }

    /// <summary>One group, by its label along each dimension.</summary>
    public T this[params ReadOnlySpan<string> labels]
    {
        get => read(quantity.ElementAt(labels));
        set => write(quantity.ElementAt(labels), value);
    }

    /// <summary>Replaces every group: with one value for all, or with one value a group in row-major order.</summary>
    public void Set(params ReadOnlySpan<T> values) => Spread(quantity.ToString(), quantity.Count, values, write);

    /// <summary>The values in row-major order.</summary>
    public T[] ToArray() => [.. Enumerable.Range(0, quantity.Count).Select(read)];

    internal static void Spread(string name, int count, ReadOnlySpan<T> values, Action<int, T> write)
    {
        if (values.Length != 1 && values.Length != count)
        {
            throw new ModelException(
                $"'{name}' takes one value{(count > 1 ? $", or {count} in row-major order" : "")}, not {values.Length}.");
        }

        for (int element = 0; element < count; element++)
        {
            write(element, values[values.Length == 1 ? 0 : element]);
        }
    }
}
