using Fusim.Fusion;

namespace Fusim.Formats.Tests;

public class CovarianceColumnTests
{
    [Test]
    public void The_cross_term_may_be_left_out_and_zeros_or_empty_cells_mean_unknown() => Assert.That(
        Read("var_x,cov_xy,var_y", "4,-1,0.5", "4,,0.5", "0,0,0", ",,"),
        Is.EqualTo([new PositionCovariance(4, -1, 0.5), new PositionCovariance(4, 0, 0.5), null, null]));

    [TestCase("var_x,cov_xy,var_y", "1,2,1", "are not a covariance")]
    [TestCase("var_x,cov_xy,var_y", "-1,0,-1", "are not a covariance")]
    [TestCase("var_x,cov_xy,var_y", "1,0,", "var_y is empty")]
    [TestCase("var_x", "1", "needs var_x and var_y")]
    public void What_is_no_covariance_is_refused(string columns, string cells, string message) =>
        Assert.That(() => Read(columns, cells), Throws.TypeOf<InputException>().With.Message.Contains(message));

    private static PositionCovariance?[] Read(string columns, params string[] rows)
    {
        using var folder = new TempFolder();
        folder.Write("rig.json", """{"sensors": [{"id": "a", "type": "lidar", "rateHz": 1, "sigma": {"x": 1, "y": 1}}]}""");
        folder.Write("detections.csv", $"time,sensor,x,y,{columns}\n{string.Concat(rows.Select((row, n) => $"{n},a,5,6,{row}\n"))}");
        return [.. RecordingFolder.Read(folder.Path).Scans.Select(scan => scan.Detections.Span[0].Covariance)];
    }
}
