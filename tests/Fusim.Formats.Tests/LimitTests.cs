using System.IO.Compression;
using System.Text;

namespace Fusim.Formats.Tests;

/// <summary>Past a limit a file is refused after little work, which the bytes allocated stand for.</summary>
public class LimitTests
{
    [Test]
    public void Deep_nesting_is_refused()
    {
        using var sample = new Sample(rig: "{\"sensors\":" + new string('[', 1_000_000));
        Assert.That(RefusalWithin(20, sample), Does.Contain("nested deeper than the limit of 32"));
    }

    [Test]
    public void A_JSON_file_that_is_too_large_is_refused_unread()
    {
        using var sample = new Sample();
        using (var rig = File.OpenWrite(sample.Folder.PathTo("rig.json")))
            rig.SetLength(65 << 20);
        Assert.That(RefusalWithin(1, sample), Does.Contain("larger than the limit of 64 MB"));
    }

    [Test]
    public void Too_many_JSON_values_are_refused_before_any_is_built()
    {
        using var sample = new Sample(rig: $"{{\"sensors\":[{new StringBuilder().Insert(0, "0,", 8_000_000)}]}}");
        Assert.That(RefusalWithin(100, sample), Does.Contain("the limit is 8000000 keys and values"));
    }

    [Test]
    public void A_line_without_end_is_refused()
    {
        using var sample = new Sample("time,sensor,x,y\n" + new string('7', 20_000_000));
        Assert.That(RefusalWithin(10, sample), Does.Contain("line 2: the line is longer than the limit"));
    }

    [Test]
    public void A_header_with_too_many_columns_is_refused()
    {
        using var sample = new Sample("time,sensor" + new string(',', 100_000));
        Assert.That(RefusalWithin(10, sample), Does.Contain("the limit is 4096 columns"));
    }

    [TestCase("\n")]
    [TestCase("0,lidar,1,2\n0.1,lidar,1,2\n")]
    public void A_file_that_unpacks_without_bound_is_refused(string rows)
    {
        using var sample = new Sample();
        byte[] block = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat(rows, 1_000_000 / rows.Length)));
        using (var stream = new GZipStream(File.Create(sample.Folder.PathTo("detections.csv")), CompressionLevel.Optimal))
        {
            stream.Write("time,sensor,x,y\n"u8);
            for (int i = 0; i < 20; i++)
                stream.Write(block);
        }

        Assert.That(RefusalWithin(5, sample), Does.Contain("it unpacks to over 100 times its size"));
    }

    [Test]
    public void A_scan_with_too_many_objects_is_refused()
    {
        using var sample = new Sample("time,sensor,x,y\n" + string.Concat(Enumerable.Range(0, 210_000).Select(i => $"0,lidar,{i},2\n")));
        Assert.That(RefusalWithin(5, sample), Does.Contain("line 200002: the scan at 0 s has more than the limit of 200000 objects"));
    }

    [Test]
    public void A_stray_time_years_away_is_refused()
    {
        using var sample = new Sample("time,sensor,x,y\n0,lidar,1,2\n0.1,lidar,1,2\n1715938200,lidar,1,2\n");
        Assert.That(RefusalWithin(5, sample), Does.Contain("from 0 to 1715938200 s, past the limit of 30 days"));
    }

    [Test]
    public void A_pose_that_jumps_gives_no_speed()
    {
        using var sample = new Sample(ego: "time,x,y,yaw\n0,0,0,0\n0.1,1,0,0\n0.100000001,4,0,0\n");
        Assert.That(sample.Refusal(), Does.Contain("ego.csv: the pose jumps near 0.100000001 s"));
    }

    private static string RefusalWithin(int megabytes, Sample sample)
    {
        // The first reading also fills tables and pools that are made once.
        sample.Refusal();
        long before = GC.GetAllocatedBytesForCurrentThread();
        string message = sample.Refusal();
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(megabytes << 20));
        return message;
    }
}
