namespace Fusim.Formats.Tests;

public class RowOrderTests
{
    private const string Header = "time,arrival,sensor,x,y,range,bearing\n";

    // Two seconds fit the reordering window; a hundred need a reader for each sensor.
    [TestCase(2)]
    [TestCase(100)]
    public void Rows_grouped_by_sensor_or_shuffled_give_the_same_scans(int seconds)
    {
        string[] rows =
        [
            .. Enumerable.Range(0, 10 * seconds).SelectMany(i =>
                new[] { $"{i}e-1,{i}e-1,lidar,{i},2,,\n", $"{(10 * i) - (i % 2 * 5)}e-2,{i}e-1,radar,,,{i},0\n" }),
        ];
        string[] shuffled = [.. rows];
        new Random(1).Shuffle(shuffled);
        using var byTime = new Sample(Header + string.Concat(rows));
        using var bySensor = new Sample(Header + string.Concat(rows.OrderBy(row => row.Contains("lidar"))));
        using var byChance = new Sample(Header + string.Concat(shuffled));

        Assert.That(
            byTime.Scans()[..4], Is.EqualTo(new[] { "0 0 lidar (0 2)", "0 0 radar (0 0)", "0.05 0.1 radar (1 0)", "0.1 0.1 lidar (1 2)" }));
        Assert.That(byTime.Scans(), Has.Length.EqualTo(rows.Length));
        Assert.That(bySensor.Scans(), Is.EqualTo(byTime.Scans()));
        Assert.That(byChance.Scans(), Is.EqualTo(byTime.Scans()));
    }

    [Test]
    public void A_scan_whose_rows_arrive_one_by_one_arrives_with_the_last()
    {
        using var sample = new Sample(Header + "0,0.01,radar,,,10,0\n0.02,0.02,lidar,1,2,,\n0,0.03,radar,,,20,0\n");
        Assert.That(sample.Scans(), Is.EqualTo(new[] { "0.02 0.02 lidar (1 2)", "0 0.03 radar (10 0) (20 0)" }));
    }

    [Test]
    public void A_scan_that_was_logged_twice_counts_once_and_at_its_first_arrival()
    {
        using var sample = new Sample(Header + "0,0,lidar,1,2,,\n0,0,lidar,3,4,,\n0,0.2,lidar,1,2,,\n0,0.2,lidar,3,4,,\n");
        Assert.That(sample.Scans(), Is.EqualTo(new[] { "0 0 lidar (1 2) (3 4)" }));
    }

    [Test]
    public void Ego_rows_are_sorted_and_rates_come_from_poses_across_the_wrap()
    {
        using var sample = new Sample(ego: "time,x,y,yaw\n0.1,-1,0,-3.13159265\n0,0,0,3.13159265\n0.1,-1,0,-3.13159265\n");
        var ego = sample.Read().Ego.ToList();

        Assert.That(ego.Select(state => state.Time.Seconds), Is.EqualTo(new[] { 0, 0.1 }));
        Assert.That(ego.Select(state => state.Speed), Is.All.EqualTo(10).Within(1e-6));
        Assert.That(ego.Select(state => state.YawRate), Is.All.EqualTo(0.2).Within(1e-6));
    }

    [Test]
    public void Truth_grouped_by_object_becomes_frames_in_order_of_time()
    {
        using var folder = new TempFolder();
        var frames = TruthCsv.Read(folder.Write("truth.csv", "time,id,x,y\n0.1,a,1,2\n0.2,a,1,2\n0,b,3,4\n0.1,b,3,4\n"));
        Assert.That(
            frames.Select(frame => $"{frame.Time} {string.Concat(frame.Objects.Select(found => found.Id))}"),
            Is.EqualTo(new[] { "0 b", "0.1 ab", "0.2 a" }));
    }

    [Test]
    public void A_table_with_no_rows_is_an_empty_recording_with_a_warning()
    {
        using var sample = new Sample(Header);
        Assert.That(sample.Scans(), Is.Empty);
        Assert.That(sample.Warnings.Single(), Does.EndWith("there are no detections."));
    }
}
