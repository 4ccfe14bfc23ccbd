using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fusim.Fusion;
using Fusim.Reports.Runs;

namespace Fusim.Reports.Tests;

public class ThinningTests
{
    [Test]
    public void Ten_hours_keep_evenly_spaced_frames_and_curves_that_still_count_every_frame()
    {
        var (sample, series) = (new FrameSample(), new FrameSeries());
        Frame.Estimate[] one = [new(default, null)];
        for (int i = 0; i < 360_448; i++)
        {
            // Only frames that the replay drops have a track: one in four.
            var frame = new Frame(new Timestamp(i * 100_000_000L), i % 4 == 1 ? one : [], []);
            sample.Offer(frame);
            series.Add(frame, null);
        }

        Assert.That(sample.Frames.Select(frame => frame.Time.Nanoseconds),
            Is.EqualTo(Enumerable.Range(0, 5_632).Select(i => i * 6_400_000_000)));
        var curves = Written(json => series.Write(json, new PageClock(default)))["series"]!;
        Assert.That(curves.Numbers("tracks"), Has.Length.EqualTo(704).And.All.EqualTo(0.25));
        Assert.That(curves.Numbers("time")[0], Is.EqualTo(25.55));
    }

    [Test]
    public void A_flood_of_detections_thins_the_frames_and_each_kept_frame_has_its_scan()
    {
        var frames = new FrameSample();
        for (int i = 0; i < 100; i++)
            frames.Offer(new Frame(Timestamp.FromSeconds(i / 10.0), [], []));
        var scans = new ScanSample([new Sensor { Id = "lidar", Type = SensorType.Lidar, RateHz = 10 }], frames, 0.1);
        var flood = new Detection[5_000];
        for (int i = 0; i < 100; i++)
            scans.Offer(new Scan("lidar", Timestamp.FromSeconds(i / 10.0), flood));

        Assert.That(frames.Stride, Is.EqualTo(4));
        Assert.That(scans.Nanoseconds, Is.EqualTo(frames.Frames.Select(frame => frame.Time.Nanoseconds)));
    }

    [Test]
    public void The_timeline_keeps_the_longest_events_and_counts_them_all()
    {
        var log = new EventLog();
        for (int i = 0; i < 5_000; i++)
            log.Add(new RunEvent(EventKind.Miss, new Timestamp(i), default, i % 5 == 4 ? "long" : "short"), i % 5);
        var data = Written(json => log.Write(json, new PageClock(default)));
        Assert.That(data.Items("events").Select(found => (string?)found["text"]).ToArray(),
            Has.Length.EqualTo(1_000).And.All.EqualTo("long"));
        Assert.That((int)data["eventCounts"]!["miss"]!, Is.EqualTo(5_000));
    }

    [Test]
    public void Of_equal_events_some_are_kept_from_every_part_of_the_run()
    {
        var log = new EventLog();
        for (int i = 0; i < 10_000; i++)
            log.Add(new RunEvent(EventKind.Switch, Timestamp.FromSeconds(i), default, ""));
        var tenths = Written(json => log.Write(json, new PageClock(default))).Items("events").CountBy(found => (int)found["time"]! / 1_000);
        Assert.That(tenths.Select(tenth => tenth.Value), Has.Exactly(10).InRange(95, 105));
    }

    [Test]
    public void A_huge_study_keeps_its_own_metric_and_says_what_it_left_out()
    {
        string[] values = [.. Enumerable.Range(0, 50).Select(i => $"{i}")];
        var study = HandMadeStudy.Summary(["a", "b"], values, values);
        string[] others = [.. Enumerable.Range(0, 30).Select(i => $"other{i}")];
        study.Metrics.InsertRange(0, others);
        foreach (string metric in others)
            study.Groups[0].Metrics[metric] = study.Groups[0].Metrics["gospa"];

        var data = Written(json => new Studies.StudyPage(study, json).Write());
        Assert.That(data.Texts("metrics")[0], Is.EqualTo("gospa"));
        Assert.That(data.Texts("notes").Single(), Does.Contain("20 of 32 metrics"));
    }

    private static JsonNode Written(Action<Utf8JsonWriter> write)
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            write(json);
            json.WriteEndObject();
        }

        return JsonNode.Parse(Encoding.UTF8.GetString(stream.ToArray()))!;
    }
}
