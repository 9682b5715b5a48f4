using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace EpiDsl.Tool.Shards;

/// <summary>Writes and reads the shard format, which docs/ensembles.md sets out.</summary>
internal static class ShardFile
{
    public const string Extension = ".shard";

    private const int Version = 1;

    /// <summary>A reader of version 1 would take such a shard for one of the differential equations.</summary>
    private const int StochasticVersion = 2;
    private const int VersionAt = 8, LengthAt = 12, ChecksumAt = 20, BodyAt = ChecksumAt + SHA256.HashSizeInBytes;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        RespectNullableAnnotations = true,
        Converters = { new JsonStringEnumConverter() },
    };

    private static ReadOnlySpan<byte> Magic => "EPISHARD"u8;

    public static string HeaderOf(SavedShard saved) => JsonSerializer.Serialize(ShardHeader.Of(saved), Json);

    public static void Write(SavedShard saved, Stream stream)
    {
        using var body = new MemoryStream();
        using var writer = new BinaryWriter(body);
        writer.Write(HeaderOf(saved));
        WriteLists(writer, saved.Shard.Values, writer.Write);
        WriteLists(writer, saved.Shard.Histograms, writer.Write7BitEncodedInt64);

        using var file = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        ReadOnlySpan<byte> bytes = body.GetBuffer().AsSpan(0, (int)body.Length);
        file.Write(Magic);
        file.Write(saved.Shard.Options.Stochastic is null ? Version : StochasticVersion);
        file.Write(body.Length);
        file.Write(SHA256.HashData(bytes));
        file.Write(bytes);
    }

    /// <exception cref="InvalidDataException">Says what is wrong with the file, in words that follow its name.</exception>
    /// <exception cref="NotSupportedException">Likewise, for a file of a later version.</exception>
    public static SavedShard Read(string path)
    {
        using var reader = new BinaryReader(new MemoryStream(ReadBody(path)));
        try
        {
            ShardHeader header = JsonSerializer.Deserialize<ShardHeader>(reader.ReadString(), Json) ?? throw new JsonException();
            EnsembleShard shard = header.ToShard(ReadLists(reader, reader.ReadDouble), ReadLists(reader, reader.Read7BitEncodedInt64));
            return new(shard, header.Title, header.TimeUnit);
        }
        catch (Exception error) when (error is JsonException or IOException or FormatException or ModelException)
        {
            throw new InvalidDataException("does not follow the shard format", error);
        }
    }

    private static byte[] ReadBody(string path)
    {
        using FileStream file = File.OpenRead(path);
        Span<byte> head = stackalloc byte[BodyAt];
        int present = file.ReadAtLeast(head, BodyAt, throwOnEndOfStream: false);
        long length = BinaryPrimitives.ReadInt64LittleEndian(head[LengthAt..]);
        string? fault =
            !Magic.StartsWith(head[..Math.Min(present, VersionAt)]) ? "is not a shard"
            : present < BodyAt ? Invariant($"is cut short: it has only {present} bytes")
            : BinaryPrimitives.ReadInt32LittleEndian(head[VersionAt..]) is not (Version or StochasticVersion) and int version
                ? throw new NotSupportedException(Invariant($"has format version {version}, which needs a later epidsl"))
            : file.Length - BodyAt < length ? Invariant($"is cut short: it has {file.Length} of its {length + BodyAt} bytes")
            : file.Length - BodyAt > length ? "is damaged: something follows its end"
            : null;
        byte[] body = fault is null ? new byte[length] : throw new InvalidDataException(fault);
        file.ReadExactly(body);
        return head[ChecksumAt..].SequenceEqual(SHA256.HashData(body))
            ? body
            : throw new InvalidDataException("is damaged: its checksum is wrong");
    }

    private static void WriteLists<T>(BinaryWriter writer, IReadOnlyList<ReadOnlyMemory<T>> lists, Action<T> write)
    {
        writer.Write(lists.Count);
        foreach (ReadOnlyMemory<T> list in lists)
        {
            writer.Write(list.Length);
            foreach (T item in list.Span)
            {
                write(item);
            }
        }
    }

    private static ReadOnlyMemory<T>[] ReadLists<T>(BinaryReader reader, Func<T> read) =>
        ReadList<ReadOnlyMemory<T>>(reader, () => ReadList(reader, read));

    private static T[] ReadList<T>(BinaryReader reader, Func<T> read)
    {
        int count = reader.ReadInt32();
        T[] items = count >= 0 && count <= reader.BaseStream.Length - reader.BaseStream.Position
            ? new T[count]
            : throw new EndOfStreamException();
        for (int i = 0; i < count; i++)
        {
            items[i] = read();
        }

        return items;
    }
}
