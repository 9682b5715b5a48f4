using EpiDsl.Generator.Binding;
using EpiDsl.Tests;
using EpiDsl.Tool.Tables;

namespace EpiDsl.Tool.Tests.Tables;

public class DateTableTests
{
    private readonly TableFiles files = new(new() { Origin = new(2020, 3, 1) });

    [Theory]
    [InlineData("2020-03-02", "2020-03-13")]
    [InlineData("2020/3/2", "2020.03.13")]
    [InlineData("02/03/2020", "13/03/2020")]
    [InlineData("3/2/2020", "3/13/2020")]
    [InlineData("3/2/20", "3/13/20")]
    [InlineData("02.03.20", "13.03.20")]
    [InlineData("2 Mar 2020", "13-Mar-20")]
    [InlineData("March 2nd, 2020", "Fri, 13 March 2020")]
    [InlineData("2. März 2020", "13 de marzo de 2020")]
    [InlineData("2020年3月2日", "13MAR2020")]
    [InlineData("2020-03-02T00:00:00-05:00", "2020-03-13 12:00 AM")]
    [InlineData("2020-W10", "2020-03-13T00:00:00.000Z")]
    [InlineData("20200302", "20200313")]
    [InlineData("43892", "43903")]
    [InlineData("1583107200", "1584057600")]
    public void Each_spelling_gives_the_same_days(string first, string second) =>
        Assert.Equal([1, 12], files.Series($"I;Date\n2;{second}\n1;{first}").Times);

    [Theory]
    [InlineData("Year,Month,Day,I\n2020,3,2,1\n,,9,1")]
    [InlineData("year,week,I\n2020,10,1\n2020,11,1")]
    [InlineData("Day,Reported,I\nMon,2020-03-02,1\nMon,2020-03-09,1")]
    [InlineData("date,year,month,I\n2020-03-02,2020,3,1\n2020-03-09,2020,3,1")]
    [InlineData("Year,Epi week,I\n2020,10,1\n2020,11,1")]
    [InlineData("week,I\n2020-10,1\n2020-11,1")]
    [InlineData("year_week,I\n202010,1\n202011,1")]
    public void Dates_are_found_in_and_across_columns(string text) => Assert.Equal([1, 8], files.Series(text).Times);

    [Fact]
    public void Dates_that_fit_either_order_name_a_cell_and_the_flag_that_settles_it()
    {
        const string Text = "date,I\n03/03/2020,1\n03/04/2020,2";

        TableFiles.Refused(
            () => files.Series(Text), "line 3, column 1: '03/04/2020'", "3 April 2020 (--dates dmy)", "4 March 2020 (--dates mdy)");
        Assert.Equal([0, 31], new TableFiles(new() { DateOrder = DateOrder.Dmy }).Series(Text).Times);
        Assert.Equal([0, 1], new TableFiles(new() { DateOrder = DateOrder.Mdy }).Series(Text).Times);
    }

    [Theory]
    [InlineData("13/03/2020", "03/14/2020", "another order")]
    [InlineData("2020-02-28", "2020-02-30", "line 3, column 1: '2020-02-30' is not a date")]
    [InlineData("20-03-01", "20-03-02", "--dates ymd")]
    [InlineData("Mar-20", "Mar-21", "a day or in a year")]
    [InlineData("22-Jan", "23-Jan", "has no year")]
    [InlineData("22.01", "1.02", "has no year")]
    public void Doubtful_dates_are_refused(string first, string second, string phrase) =>
        TableFiles.Refused(() => files.Series($"date,I\n{first},1\n{second},2"), phrase);

    [Theory]
    [InlineData("month,I\nDec-20,1\nJan-21,1", 31)]
    [InlineData("month,I\n202012,1\n202101,1", 31)]
    [InlineData("quarter,I\n2020Q4,1\nQ1 2021,1", 92)]
    [InlineData("year,week,I\n2014,52,1\n2015,1,1", 7)]
    [InlineData("year,week,I\n2014,53,1\n2015,1,1", 7)]
    [InlineData("year,week,I\n2015,52,1\n2016,1,1", 7)]
    [InlineData("year,week,I\n2015,53,1\n2016,1,1", 7)]
    [InlineData("date,day,I\n2020-03-31,31,1\n2020-04-01,1,1", 1)]
    [InlineData("date,day,I\n2020-03-31,0,1\n2020-04-01,1,1", 1)]
    [InlineData("month,day,I\nMarch,0,1\nApril,40,1", 40)]
    [InlineData("city,year,weekofyear,I\naa,2021,1,1\naa,2021,2,1", 7)]
    [InlineData("Meldejahr,Meldewoche,I\n2020,53,1\n2021,1,1", 7)]
    [InlineData("year,quarter,I\n2020,Q4,1\n2021,Q1,1", 92)]
    [InlineData("year,biweek,I\n1950,26,1\n1951,1,1", 15)]
    [InlineData("year,doy,I\n2020,366,1\n2021,2,1", 2)]
    [InlineData("year,weekofyear,week_start_date,I\n2004,52,2004-12-23,1\n2005,53,2005-01-01,1", 9)]
    [InlineData("date,I\n12/31/49,1\n1/13/50,1", 13)]
    [InlineData("date,I\n12/31/99,1\n1/13/00,1", 13)]
    [InlineData("row,days since onset,I\n1,0,1\n2,5,1", 5)]
    public void Time_runs_on_across_a_new_month_or_year(string text, double days) =>
        Assert.Equal([0, days], new TableFiles().Series(text).Times);

    [Theory]
    [InlineData("month,day,I\n1,31,1\n2,1,1")]
    [InlineData("year,day,I\n2020,360,1\n2021,5,1")]
    public void A_count_that_starts_again_is_no_time(string text) => TableFiles.Refused(() => files.Series(text), "counts 'day' anew");

    [Fact]
    public void Weeks_that_start_again_need_their_year() => TableFiles.Refused(() => files.Series("week,I\n51,1\n52,1\n1,1"), "anew");

    [Theory]
    [InlineData("MMWR_YEAR,MMWR_WEEK,I\n2015,1,1", "2015-01-04")]
    [InlineData("REGION TYPE,YEAR,WEEK,I\nNational,2015,1,1", "2015-01-04")]
    [InlineData("year,week,I\n2015,1,1", "2014-12-29")]
    [InlineData("date,I\n1/15/46,1\n1/15/53,1", "1946-01-15")]
    public void The_calendar_and_the_century_are_those_of_the_file(string text, string first) =>
        Assert.Equal(DateText.Read(first).Ymd, new TableFiles().Series(text).Dates![0]);

    [Fact]
    public void Short_years_lie_near_the_origin() =>
        Assert.Equal([14], new TableFiles(new() { Origin = new(1918, 9, 1) }).Series("date,I\n9/15/18,1").Times);

    [Fact]
    public void Numbers_in_another_unit_are_converted_with_a_warning()
    {
        Assert.Equal([7, 14], files.Series("week,I\n1,1\n2,1").Times);
        Assert.Contains("counts weeks", Assert.Single(files.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("weeks", "2020-01-01", "2020-01-15", 2)]
    [InlineData("hour", "2020-01-01", "2020-01-02", 24)]
    [InlineData("month", "2020-08-01", "2021-03-01", 7)]
    [InlineData("month", "2020-02-29", "2020-05-31", 3)]
    [InlineData("month", "2020-05-01", "2020-04-16", -0.5)]
    [InlineData("year", "2019-01-01", "2020-07-02", 1.5)]
    public void Months_and_years_follow_the_calendar(string unit, string origin, string date, double expected) =>
        Close.Absolute(expected, CalendarUnit.Named(unit)!.Between(DateText.Read(origin).Ymd!.Value, DateText.Read(date).Ymd!.Value), 0);
}
