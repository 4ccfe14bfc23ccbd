using Fusim.Fusion.Association;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Pipeline;

/// <summary>The scan in hand, and what each stage has found so far. One instance is reused for all scans.</summary>
internal sealed class ScanWork(SensorState[] sensors, TrackBank bank)
{
    public SensorState[] Sensors { get; } = sensors;

    public TrackBank Bank { get; } = bank;

    public SensorState Sensor { get; set; } = sensors[0];

    public Timestamp Time { get; set; }

    /// <summary>
    /// Nanoseconds from the measurement to <see cref="Time"/>, if it is fused at a tick. The ego is as at the measurement.
    /// </summary>
    public long Shift { get; set; }

    public Timestamp Arrival { get; set; }

    /// <summary>Seconds since the scan before it, of any sensor.</summary>
    public double Elapsed { get; set; }

    /// <summary>Whether the scan has been fused before, and is repeated because an earlier one came late.</summary>
    public bool IsReplay { get; set; }

    public EgoState Ego { get; set; }

    /// <summary>The sensor in the world, with its mount as corrected.</summary>
    public ref readonly SensorFrame Frame => ref Sensor.Model.Frame;

    public ReadOnlyMemory<Detection> Detections { get; set; }

    public Buffer<Measurement> Measurements { get; } = new();

    /// <summary>By bundle. Valid from gating until the update, for bundles with a pair.</summary>
    public Buffer<Expectation> Expectations { get; } = new(64 / Lanes.Count);

    /// <summary>The gated pairs.</summary>
    public Buffer<Pair> Pairs { get; } = new();

    /// <summary>How many tracks there were before this scan; those born of it come after them.</summary>
    public int OldTracks { get; set; }

    /// <summary>By old track: the chance that it lies in this sensor's view.</summary>
    public Buffer<double> Visibility { get; } = new();

    /// <summary>By old track: the index of its chosen pair, or -1.</summary>
    public Buffer<int> PairOfTrack { get; } = new();

    /// <summary>By measurement: the track that it fed or started, <see cref="Unclaimed"/> or <see cref="Discarded"/>.</summary>
    public Buffer<int> TrackOfMeasurement { get; } = new();

    /// <summary>Set by whatever confirms a track in this scan.</summary>
    public bool AnyConfirmed { get; set; }

    /// <summary>What the confirmed tracks hide from this sensor.</summary>
    public Shadows Shadows { get; } = new();

    /// <summary>No track took the measurement, so it may start one.</summary>
    public const int Unclaimed = -1;

    /// <summary>The measurement is accounted for, and starts no track.</summary>
    public const int Discarded = -2;

    /// <summary>Whether a track lies where this sensor is known to see nothing.</summary>
    public bool IsBlindTo(int track)
    {
        if (Sensor.Blind is not { } blind)
            return false;
        Kinematics mean = Bank.MeanOf(track);
        var (x, y) = Frame.ToLocal(mean.X, mean.Y);
        return blind.Contains(x, y);
    }
}
