using System.Diagnostics.CodeAnalysis;
using System.Runtime.Intrinsics;

namespace Fusim.Fusion.Sensing;

/// <summary>One sensor: what the rig states, its measurement model, and what the tracker now takes it to be like.</summary>
internal sealed class SensorState
{
    /// <summary>The rig's variance of each measured value.</summary>
    public readonly PerValue<double> StatedVariances;

    private Convention convention;

    public SensorState(Sensor stated, int index)
    {
        (Stated, Index, Model, StatedConvention) = (stated, index, MeasurementModel.Of(stated), Convention.Of(stated));
        StatedVariances = Model.Variances(stated.Sigma);
        Estimate = new SensorEstimate(stated, StatedVariances);
        Assume(StatedConvention);
    }

    public Sensor Stated { get; }

    /// <summary>Its place in the rig.</summary>
    public int Index { get; }

    /// <summary>Its bit in a set of sensors.</summary>
    public ulong Bit => 1ul << Index;

    public MeasurementModel Model { get; }

    public View View { get; private set; }

    public Convention StatedConvention { get; }

    /// <summary>The convention that its data is now read by.</summary>
    public ref readonly Convention Convention => ref convention;

    /// <summary>Whether that changes any detection.</summary>
    public bool NeedsDecoding { get; private set; }

    /// <summary>Whether the tracker has corrected the meaning or the unit of its velocities.</summary>
    public bool HasGuessedVelocities =>
        Convention.Velocity != StatedConvention.Velocity || Convention.Scale.GetUpper() != StatedConvention.Scale.GetUpper()
        || Convention.Offset.GetUpper() != StatedConvention.Offset.GetUpper();

    public bool UsesVelocities => Convention.Trusted > 2 && !Estimate.WithholdsVelocities;

    public SensorEstimate Estimate { get; }

    /// <summary>False detections for each square metre of a scan, with a floor for a rig that states none.</summary>
    public double ClutterDensity => Math.Max(Estimate.ClutterPerScan, 0.02) / View.Area;

    /// <summary>The set of the sensors that report echoes.</summary>
    public static ulong RadarsAmong(SensorState[] sensors) =>
        sensors.Aggregate(0ul, (bits, sensor) => sensor.Model.HasEchoes ? bits | sensor.Bit : bits);

    public static ulong CamerasAmong(SensorState[] sensors) =>
        sensors.Aggregate(0ul, (bits, sensor) => sensor.Model.Camera is null ? bits : bits | sensor.Bit);

    [MemberNotNull(nameof(View))]
    public void Assume(in Convention assumed)
    {
        (convention, NeedsDecoding) = (assumed, !assumed.KeepsValues);
        Model.Camera?.Bounds = new Decoder(Stated, assumed, default).Image();
        View = new View(Stated, Model.Camera?.Bounds);
    }

    /// <summary>A box of the rectified image, in the camera's own pixels.</summary>
    public ImageBox AsGiven(ImageBox box) => NeedsDecoding ? new Decoder(Stated, convention, default).Encode(box) : box;

    /// <summary>The sensor in the world, with its mount as corrected.</summary>
    public SensorFrame FrameOn(in EgoState ego) => FrameOn(ego, Estimate.MountCorrection);

    public SensorFrame FrameOn(in EgoState ego, in Offset correction) => SensorFrame.On(
        ego, Stated.Mount.X + correction.X, Stated.Mount.Y + correction.Y,
        double.DegreesToRadians(Stated.Mount.YawDeg) + convention.Yaw + correction.Yaw);
}

/// <summary>The scan in hand, as every stage is given it.</summary>
/// <param name="Sensor">Whose it is.</param>
/// <param name="Time">When it is fused.</param>
/// <param name="Shift">Seconds from the measurement to that time, if it is fused at a tick of the filter's clock.</param>
/// <param name="Elapsed">Seconds since the scan before it, of any sensor.</param>
/// <param name="Ego">As at the measurement.</param>
/// <param name="Detections">In the plain convention.</param>
internal readonly record struct SensorScan(
    SensorState Sensor, Timestamp Time, double Shift, double Elapsed, EgoState Ego, ReadOnlyMemory<Detection> Detections)
{
    public ref readonly SensorFrame Frame => ref Sensor.Model.Frame;

    public ref readonly Detection DetectionOf(in Measurement measurement) => ref Detections.Span[measurement.Detection];

    /// <summary>The part of its object that a measurement lies on, if known. Three points are made into a centre.</summary>
    public ReferencePoint? PointOf(in Measurement measurement) => DetectionOf(measurement).Shape switch
    {
        { Outline: not null } => ReferencePoint.Centre,
        { Length: > 0, Width: > 0, Yaw: not null } when Sensor.Estimate.Point is null => ReferencePoint.VisibleBox,
        _ => Sensor.Estimate.Point,
    };

    /// <summary>Whether a detection is a whole box with a score, as a learnt 3D detector gives, and is tied to no image.</summary>
    public bool IsScoredBox(in Detection detection) =>
        detection is { Confidence: not null, Shape: { Length: > 0, Width: > 0, Yaw: not null, Box: null, Outline: null } }
        && Sensor.Stated.ReferencePoint == ReferencePoint.Centre && Sensor.Model is CartesianModel && detection.SensorTrack is null;

    /// <summary>Whether a measurement is a camera's box round an object, which marks no one point of it.</summary>
    public bool IsImageBox(in Measurement measurement) =>
        Sensor.Model.Camera is not null && DetectionOf(measurement).Shape?.Box is { IsUsable: true };
}
