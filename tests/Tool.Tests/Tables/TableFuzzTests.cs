using System.Text;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Tests.Tables;

/// <summary>Seeded mutations of good files. Each must be read, or refused with a message, within a cap on time and memory.</summary>
public class TableFuzzTests
{
    private const int Mutants = 4000;
    private const long MostBytes = 64 << 20;

    private static readonly string[] Seeds =
    [
        "Title\ndate,I,note\n2020-03-01,3,\"a, b\"\n13 Mar 2020,\"1,200\",\n2020-W12,NA,x\nTotal,1203,",
        "t;I\r\n1;0,5\r\n2;1.283\r\n3;1 200,5\r\n",
        "Year\tMonth\tDay\tI\n2020\tMei\t1\t1.234.567\n\tJuni\t2\t7.343\n",
        "date,I\n03/04/20 10:30,1\n13/04/20,2\n",
        "year I\n2019 1e3\n2020 5%\n",
        "group,population,c_young,c_adult,c_old\nyoung,9,1,2,3\nadult,9,4,5,6\nold,9,7,8,9\n",
        ",0,1\n0,1,4\n1,0,1\n",
        "north,young,1\nnorth,adult,2\nnorth,old,3\nsouth,young,4\nsouth,adult,5\nsouth,old,6\n",
        "name,value\nbeta,0.5\n\"C[young,old]\",2\n",
        "beta,gamma\n1,1/7\n",
        "week,age,I\n2014-53,young,1\n2014-53,old,2\n2015-01,young,3\n",
        "date,day,month,I\n2020-03-31,31,3,1\n2020-04-01,1,4,2\n",
        "date,I\nDec-20,1\n2021Q1,2\n",
        "rate\n0,5\n1\n2,25\n",
        "place,lat,1/22/20,1/23/20,1/24/20\nnorth,1,2,3,4\nall,1,X,3,4\n",
        "year,quarter,age,I\n2020,Q4,young,1\n2020,Q4,total,2\n2021,1,unknown,3\n",
    ];

    private static readonly string[] Splinters =
    [
        ",", ";", "\t", " ", "\n", "\r", "\"", "'", ".", "-", "/", ":", "%", "[", "]", "(", ")", "#", "0", "9", "e", "W", "NA", "1e308",
        "9999", "99999999999", "Total", "date", "week", "day", "Q", "sep=", "\u0301",
        "\uFEFF", "−", "٣", "😀", "<row>", "</row>", "<c>", " t='e'", " t='s'", "ZZ",
    ];

    [Fact]
    public Task Mutated_text_is_read_or_refused() => Fuzz(Mutants, random =>
    {
        string text = Mutate(Seeds[random.Next(Seeds.Length)], random);
        return random.Next(10) == 0 ? Corrupt(Encoding.Unicode.GetBytes(text), random) : Encoding.UTF8.GetBytes(text);
    });

    [Fact]
    public Task Mutated_workbooks_are_read_or_refused() => Fuzz(Mutants / 10, random => random.Next(3) == 0
        ? Corrupt(TableFiles.Workbook(WorkbookTableTests.Rows), random)
        : TableFiles.Workbook(Mutate(WorkbookTableTests.Rows, random)));

    [Theory]
    [InlineData("", "I,", "\n1")]
    [InlineData("t,I\n1,", "9", "")]
    [InlineData("t I\n1", " ", "2")]
    [InlineData("t,I\n1,2\n", "note\n", "")]
    [InlineData("", "title\n", "t,I\n1,2")]
    [InlineData("t,I\n", "1,2,,,\n", "")]
    public void Long_runs_take_linear_work(string start, string repeated, string end)
    {
        // Memory stands in for time, which a test cannot measure: work that grew with the square would take 16 times as much.
        const int Length = 5_000, Factor = 4;
        Allocated(Length);
        Assert.InRange((double)Allocated(Factor * Length) / Allocated(Length), 0, 1.5 * Factor);

        long Allocated(int length)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(start + string.Concat(Enumerable.Repeat(repeated, length)) + end);
            long before = GC.GetAllocatedBytesForCurrentThread();
            ReadEveryWay(bytes, seed: 0);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    private static async Task Fuzz(int count, Func<Random, byte[]> make)
    {
        int seed = 0;
        Task work = Task.Run(() =>
        {
            for (; seed < count; seed++)
            {
                ReadEveryWay(make(new(seed)), seed);
            }
        });
        Assert.True(await Task.WhenAny(work, Task.Delay(TimeSpan.FromMinutes(2))) == work, $"Seed {seed} hangs.");
        await work;
    }

    private static void ReadEveryWay(byte[] bytes, int seed)
    {
        var files = new TableFiles();
        Func<IEnumerable<double>>[] ways =
        [
            () => files.Series(bytes).Split("S", files.Model.Info.Compartments).Select(part => part.Rows)
                .SelectMany(table => table.NumericNames.Take(3).SelectMany(name => table.Series(name, true).Values)),
            () => files.Groups(((string[])["C", "K", "M", "N", "beta"])[seed % 5], bytes),
            () => [files.Parameters(bytes).Get("beta")],
        ];
        foreach (Func<IEnumerable<double>> read in ways)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? failure = Record.Exception(() => Assert.True(read().All(double.IsFinite)));
            long used = GC.GetAllocatedBytesForCurrentThread() - before;
            if (failure is not (null or ModelException) || used > MostBytes)
            {
                Assert.Fail($"Seed {seed} took {used} bytes on {Cell.Quote(Encoding.UTF8.GetString(bytes))}. {failure}");
            }
        }
    }

    private static string Mutate(string text, Random random)
    {
        for (int edits = random.Next(1, 5); edits > 0; edits--)
        {
            int start = random.Next(text.Length + 1), end = Math.Min(text.Length, start + random.Next(random.Next(2) == 0 ? 3 : 20));
            string middle = random.Next(4) switch
            {
                0 => "",
                1 => text[start..end] + text[start..end],
                _ => Splinters[random.Next(Splinters.Length)],
            };
            text = text[..start] + middle + text[end..];
        }

        return text;
    }

    private static byte[] Corrupt(byte[] bytes, Random random)
    {
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Length > 0; edits--)
        {
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        }

        return bytes;
    }
}
