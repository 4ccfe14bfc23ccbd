namespace Fusim.Formats.Tests;

public class BadRowTests
{
    private const string Start = "time,sensor,x,y,range,bearing,range_rate\n0,lidar,1,2,,,\n";

    [TestCase("0.1,lidar,NaN,2,,,\n", "x is 'NaN', not a finite number")]
    [TestCase("0.1,lidar,1,-inf,,,\n", "y is '-inf', not a finite number")]
    [TestCase("0.1,lidar,1,Infinity,,,\n", "y is 'Infinity', not a finite number")]
    [TestCase("0.1,lidar,1e999,2,,,\n", "x is '1e999', not a finite number")]
    [TestCase("0.1,lidar,3.4e38,2,,,\n", "x is 3.4E+38, beyond the limit")]
    [TestCase("nan,lidar,1,2,,,\n", "time is 'nan', neither a number nor a date")]
    [TestCase("01/02/2024 10:00,lidar,1,2,,,\n", "time is '01/02/2024 10:00', neither a number nor a date")]
    [TestCase("0.1,radar,,,-5,0.1,0\n", "range is '-5', but a range cannot be negative")]
    [TestCase("0.1,lidar,1,,,,\n", "y is empty")]
    [TestCase("0.1,radar,,,25,0.1", "the last row is cut off after 6 of 7 cells")]
    [TestCase("0.1,radar,,,25,0.1\n", "the last row is cut off after 6 of 7 cells")]
    [TestCase("0.1,lidar", "the last row is cut off after 2 of 7 cells")]
    [TestCase("0.1,\"lid", "the last row is cut off inside a quote")]
    [TestCase("0,1,radar,,,25,0,1,3\n", "the row has 9 cells and the header 7")]
    [TestCase("0.1,ladar,1,2,,,\n", "the sensor 'ladar' is not in rig.json (did you mean 'lidar'?)")]
    [TestCase("0.1,sonic,1,2,,,\n", "the sensor 'sonic' is not in rig.json (it has lidar, radar)")]
    [TestCase("0.1,radar,1,2,,,\n", "Sensor 'radar' of type radar needs range and bearing, but the row has other values")]
    public void A_bad_row_is_named_by_its_line_and_skipped_on_request(string row, string problem)
    {
        using var sample = new Sample(Start + row);

        Assert.That(sample.Refusal(), Does.Contain($"detections.csv, line 3: {problem}").And.Contain("--skip-bad-rows"));
        Assert.That(sample.Scans(new() { SkipBadRows = true }), Is.EqualTo(new[] { "0 0 lidar (1 2)" }));
        Assert.That(sample.Warnings.Single(), Does.Contain($"skipped 1 bad row, at line 3: {problem}"));
    }

    [Test]
    public void Skipped_rows_are_counted()
    {
        using var sample = new Sample(Start + "0,lidar,NaN,2,,,\n0,lidar,3,4,,,\n0,radar,,,-1,0,0\n0.1,li");
        Assert.That(sample.Scans(new() { SkipBadRows = true }), Is.EqualTo(new[] { "0 0 lidar (1 2) (3 4)" }));
        Assert.That(sample.Warnings.Single(), Does.Contain("skipped 3 bad rows, the first at line 3"));
    }

    [Test]
    public void A_NaN_in_another_sensor_types_column_is_not_read()
    {
        using var sample = new Sample(Start + "0.1,lidar,3,4,NaN,NaN,NaN\n");
        Assert.That(sample.Scans()[1], Is.EqualTo("0.1 0.1 lidar (3 4)"));
    }

    [TestCase("", "the file is empty")]
    [TestCase("time_of_scan,sensor,x,y\n", "line 1: there is no column 'time'. The header needs time,sensor; if 'time_of_scan' is that")]
    [TestCase("0,lidar,1,2\n", "line 1: there is no column 'time' in '0,lidar,1,2'")]
    [TestCase("time,sensor,u,v\n0,radar,1,2\n", "line 1: there is no column 'range'")]
    [TestCase("time,sensor,x,y,x\n", "line 1: columns 3 and 5 are both 'x'")]
    [TestCase("time,sensor,x (yd),y\n", "line 1: the unit 'yd' of x is unknown. Use m,")]
    [TestCase("time,sensor,x,y\n0,\"lidar,1,2\n1,lidar,1,2\n", "line 2: a quote opens here and is never closed")]
    [TestCase("PK\u0003\u0004", "this is a workbook")]
    public void A_fault_of_the_whole_file_is_never_skipped(string text, string problem)
    {
        using var sample = new Sample(text);
        Assert.That(sample.Refusal(new() { SkipBadRows = true }), Does.Contain(problem));
    }

    [TestCase("0.2,a,1,2\n0.2,a,3,4\n", 4)]
    [TestCase("0.2,a,1,2\n0.1,b,1,2\n0.1,a,3,4\n", 5)]
    public void An_id_twice_in_a_frame_is_named(string rows, int line)
    {
        using var folder = new TempFolder();
        string path = folder.Write("truth.csv", "time,id,x,y\n0.1,a,1,2\n" + rows);
        Assert.That(Sample.Refusal(() => TruthCsv.Read(path)), Does.Contain($"line {line}: the id 'a' is there twice"));
    }

    [Test]
    public void What_would_be_passed_over_by_mistake_gets_a_warning()
    {
        string rig = Sample.Rig.Replace("60 }", "60 }, \"sigma\": { \"rangeRate\": 0.1 }");
        using var sample = new Sample("time,arival,sensor,range,bearing,vr\n0,0.1,radar,20,0,3\n", rig: rig);
        sample.Folder.Write("ego.csv.csv", "time,speed,yaw_rate\n0,10,0\n");
        sample.Scans();

        Assert.That(sample.Warnings, Has.Count.EqualTo(3));
        Assert.That(sample.Warnings[0], Does.Contain("ego.csv.csv: not read, so the rig stands still"));
        Assert.That(sample.Warnings[1], Does.EndWith("the column 'arival' is not read. Did you mean 'arrival'?"));
        Assert.That(sample.Warnings[2], Does.EndWith("no column is named range_rate."));
    }

    [Test]
    public void A_message_stays_one_line_of_plain_text()
    {
        using var sample = new Sample("time,sensor,x,y\n0,\"a\nb\u001b[2J\",1,2\n");
        Assert.That(sample.Refusal(), Does.Contain(@"'a\u000ab\u001b[2J'"));
    }
}
