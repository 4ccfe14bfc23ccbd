using System.Reflection;
using System.Runtime.CompilerServices;
using Fusim.Formats.Protocol;
using Fusim.Fusion;

namespace Fusim.Formats.Tests;

/// <summary>The protocol loses nothing. A property that is added to a track or a detection fails these until it is carried too.</summary>
public class ProtocolRoundTripTests
{
    private static readonly Rig Rig = new() { Sensors = [new Sensor { Id = "é", Type = SensorType.Objects, RateHz = 10 }] };
    private static readonly Timestamp Time = new(1_700_000_000_123_456_789);

    [Test]
    public void Every_property_of_a_track_comes_back()
    {
        // Outer points belong to a detection alone.
        var track = Filled(default(Track) with { Sensors = 1 });
        track = track with { Shape = track.Shape! with { Outline = null } };
        using var writer = new MessageWriter(Rig);
        List<Track> read = [];

        writer.Answer(new TrackFrame(Time, [track]), health: null);
        new AnswerReader(Rig).TryRead(writer.Written.ToArray(), Time, read);

        Assert.That(read, Is.EqualTo(new[] { track }));
    }

    [Test]
    public void Every_property_of_a_detection_comes_back()
    {
        var detection = Filled(Detection.Objects(0.1, 1 / 3.0, -5, 1e-7)) with { Covariance = new(4, 0.5, 3) };
        using var writer = new MessageWriter(Rig);

        writer.Scan(new Scan("é", Time, Time.AddSeconds(0.25), new[] { detection }), default);
        var scan = Message.Read(writer.Written, new RequestReader(Rig).Scan);

        Assert.That((scan.Sensor, scan.Time, scan.Arrival), Is.EqualTo(("é", Time, Time.AddSeconds(0.25))));
        Assert.That(scan.Detections.ToArray(), Is.EqualTo(new[] { detection }));
    }

    [Test]
    public void A_health_report_comes_back()
    {
        var fault = new Fault { Sensor = "é", Kind = FaultKind.Blind, Time = Time, Evidence = "none seen", Action = "clean it" };
        using var writer = new MessageWriter(Rig);
        var reader = new AnswerReader(Rig);

        writer.Answer(new TrackFrame(Time, []), new HealthReport { Faults = [fault] });
        reader.TryRead(writer.Written.ToArray(), Time, []);

        Assert.That(reader.Health.Faults, Is.EqualTo(new[] { fault }));
    }

    /// <summary>Gives each property a value of its own. The numbers rise, and stay below 1, as a box and a confidence need.</summary>
    private static T Filled<T>(T start)
        where T : notnull
    {
        double last = 0;
        object Fill(object target)
        {
            foreach (var property in target.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance).Where(one => one.CanWrite))
            {
                var type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
                property.SetValue(target, Type.GetTypeCode(type) switch
                {
                    TypeCode.Double => last += 1 / 97.0,
                    TypeCode.Int64 => 7L,
                    TypeCode.UInt64 => property.GetValue(target),
                    TypeCode.Boolean => true,
                    TypeCode.String => "car",
                    _ => Fill(RuntimeHelpers.GetUninitializedObject(type)),
                });
            }

            return target;
        }

        return (T)Fill(start);
    }
}
