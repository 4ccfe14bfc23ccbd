namespace Fusim.Formats.Tests;

/// <summary>Detections, times and ids as other programs write them.</summary>
public class OtherNamesTests
{
    private const string Radar = """{ "sensors": [{ "id": "radar", "type": "radar", "rateHz": 10 }] }""";

    [TestCase("timestamp,sensor_id,distance,azimuth,doppler\n0.5,radar,5,0.6435,-2\n")]
    [TestCase("Time Stamp (ms),Range,Azimuth [deg],radial_velocity_kmh\n500,5,36.87,-7.2\n")]
    [TestCase("t,timestamp,time,range,bearing,azimuth,range_rate\n7,8,0.5,5,0.6435,3,-2\n")]
    [TestCase("header.stamp.sec,header.stamp.nanosec,range,azimuth,doppler_velocity\n0,500000000,5,0.6435,-2\n")]
    [TestCase("%time,field.range,range,azimuth,doppler\n500000000,1,5,0.6435,-2\n")]
    [TestCase("time,x,y,range_rate\n0.5,4,3,-2\n")]
    [TestCase("time,pos_x,pos_y,vx,vy\n0.5,4,3,-1,-2\n")]
    [TestCase("time,range,bearing,x,y,range_rate\n0.5,,,4,3,-2\n")]
    public void One_radar_return_under_other_names(string table)
    {
        using var sample = new Sample(table, rig: Radar);
        Assert.That(sample.Scans(), Is.EqualTo(new[] { "0.5 0.5 radar (5 0.6435 -2)" }));
        Assert.That(sample.Warnings, Is.Empty);
    }

    [TestCase("ang_deg", "ang_deg", "bearing")]
    [TestCase("ang (deg)", "ang", "bearing")]
    [TestCase("ang", "detections.csv:ang", "bearing_deg")]
    public void A_mapped_column_has_its_unit_and_wins_over_ours(string written, string theirs, string ours)
    {
        using var sample = new Sample($"time,range,bearing,{written}\n0,5,1,30\n", rig: Radar);
        Assert.That(sample.Scans(new() { Columns = new Dictionary<string, string> { [theirs] = ours } }),
            Is.EqualTo(new[] { "0 0 radar (5 0.5236)" }));
        Assert.That(sample.Warnings, Is.Empty);
    }

    [Test]
    public void A_mapping_to_a_misspelt_name_gets_a_warning()
    {
        using var sample = new Sample("time,range,bearing,vr\n0,5,1,3\n", rig: Radar);
        sample.Scans(new() { Columns = new Dictionary<string, string> { ["vr"] = "range_rte" } });
        Assert.That(sample.Warnings.Single(), Does.EndWith("--column range_rte=vr does nothing here. Did you mean 'range_rate'?"));
    }

    [TestCase("time", "05-Mar-2024 14:00:00.050000", "1709647200.05")]
    [TestCase("time", "5-MAR-2024", "1709596800")]
    [TestCase("time", "0 days 00:00:00.050000001", "0.050000001")]
    [TestCase("time", "1 days 01:02:03", "90123")]
    [TestCase("time", "-1 days +23:59:59.950000", "-0.05")]
    [TestCase("time", "0 days", "0")]
    [TestCase("time", "-00:00:01.5", "-1.5")]
    [TestCase("time", "0.05 sec", "0.05")]
    [TestCase("time_datenum", "739316.5", "1709640000")]
    public void Dates_and_spans_of_MATLAB_and_pandas(string column, string cell, string seconds)
    {
        using var sample = new Sample($"{column},sensor,x,y\n{cell},lidar,1,2\n");
        Assert.That(sample.Scans(), Is.EqualTo(new[] { $"{seconds} {seconds} lidar (1 2)" }));
    }

    [TestCase("31-Feb-2024 10:00:00")]
    [TestCase("00:05.5")]
    [TestCase("00:61:00")]
    public void What_is_no_date_or_span_is_refused(string cell)
    {
        using var sample = new Sample($"time,sensor,x,y\n{cell},lidar,1,2\n");
        Assert.That(sample.Refusal(), Does.Contain("neither a number nor a date"));
    }

    [Test]
    public void Days_are_not_taken_for_seconds()
    {
        using var sample = new Sample("t,range,bearing\n739316.5,5,0\n739316.50000116,5,0\n739316.50000231,5,0\n", rig: Radar);
        Assert.That(sample.Refusal(), Does.Contain("--column time_days=t "));
        Assert.That(sample.Scans(new() { Columns = new Dictionary<string, string> { ["t"] = "time_days" } })[1],
            Does.StartWith("1709640000.1"));
    }

    [Test]
    public void A_whole_number_is_one_id_however_it_is_written()
    {
        using var sample = new Sample("time,sensor,x,y,track_id\n0,1.0,1,2,4.0\n",
            rig: """{ "sensors": [{ "id": "1", "type": "lidar", "rateHz": 10 }] }""");
        string truth = sample.Folder.Write("truth.csv",
            "time,track_id,pos_x,pos_y\n0,1.0,0,0\n0,10,0,0\n0,-2.00,0,0\n0,1.50,0,0\n0,007,0,0\n0,v1.0,0,0\n");
        Assert.That(TruthCsv.Read(truth)[0].Objects.Select(item => item.Id), Is.EqualTo(new[] { "1", "10", "-2", "1.50", "007", "v1.0" }));
        Assert.That(sample.Read().Scans.Single().Detections.Span[0].SensorTrack, Is.EqualTo(4));
    }

    [Test]
    public void Each_sensor_may_have_a_table_of_its_own()
    {
        using var sample = new Sample();
        sample.Folder.Write("Radar_detections.csv", "time_ms;range;bearing\n50;9;0,5\n150;;\n");
        sample.Scans();
        Assert.That(sample.Warnings.Single(), Does.Contain("Radar_detections.csv: not read, as the folder has detections.csv"));

        File.Delete(sample.Folder.PathTo("detections.csv"));
        sample.Scans();
        Assert.That(sample.Warnings[^1], Does.Contain("there is no lidar.csv"));

        sample.Folder.Write("lidar.csv", "time,x,y\n0,1,2\n0.1,3,4\n");
        Assert.That(sample.Scans(),
            Is.EqualTo(new[] { "0 0 lidar (1 2)", "0.05 0.05 radar (9 0.5)", "0.1 0.1 lidar (3 4)", "0.15 0.15 radar" }));

        sample.Folder.Write("lidar.csv", "time,x,y\n1700000000,1,2\n");
        Assert.That(sample.Refusal(), Does.Contain("Put all on one clock"));
    }

    [Test]
    public void A_camera_with_only_boxes_may_see_nothing()
    {
        using var sample = new Sample("time,sensor,box_left,box_top,box_right,box_bottom\n0,eye,10,20,30,40\n0.1,eye,,,,\n", rig: """
            { "sensors": [{ "id": "eye", "type": "camera", "rateHz": 10, "mount": { "z": 1.5 },
              "intrinsics": { "fx": 100, "fy": 100, "cx": 50, "cy": 30, "width": 100, "height": 60 } }] }
            """);
        Assert.That(sample.Scans(), Is.EqualTo(new[] { "0 0 eye (20 40)", "0.1 0.1 eye" }));
    }
}
