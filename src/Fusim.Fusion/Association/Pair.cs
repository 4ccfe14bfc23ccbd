using Fusim.Fusion.Filtering;
using Fusim.Fusion.Measuring;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Association;

/// <summary>A measurement inside a track's gate.</summary>
internal struct Pair
{
    public int Track, Measurement;

    /// <summary>Whether it is in the gate only once a reference-point error is allowed for.</summary>
    public bool IsWidened;

    /// <summary>For a camera's box, its intersection over union with the track's; else zero.</summary>
    public float Overlap;

    public Innovation Innovation;

    /// <summary>If the track is a box: how far the measurement puts it from where it was predicted.</summary>
    public Displacement Displacement;

    /// <summary>The diagonal of the innovation covariance S.</summary>
    public PerValue<double> Variances;

    /// <summary>The normalised innovation squared, νᵀ S⁻¹ ν.</summary>
    public double Nis;

    /// <summary>1 / det S</summary>
    public double InverseDeterminant;

    /// <summary>How much likelier the measurement is from this track than from clutter, where a stage needs that.</summary>
    public double Likelihood;

    /// <summary>The odds of "this track made the measurement" against "the track was missed, and the measurement is clutter".</summary>
    public double Odds;

    /// <summary>Negative if the pair is better than leaving both unmatched.</summary>
    public double Cost;
}

/// <summary>Which measurements of a scan belong to which tracks. A track may have several; a measurement has at most one track.</summary>
internal sealed class Associations
{
    /// <summary>No track took the measurement, so it may start one.</summary>
    public const int Unassociated = -1;

    /// <summary>The measurement repeats an object that has a track, and starts none.</summary>
    public const int Duplicate = -2;

    public Buffer<Measurement> Measurements { get; set; } = new(0);

    /// <summary>All that passed the gate, chosen or not.</summary>
    public Buffer<Pair> Pairs { get; } = new();

    /// <summary>By bundle, for bundles with a pair. The update uses them up.</summary>
    public Buffer<PredictedMeasurement> Predicted { get; } = new(16 / Lanes.Count);

    /// <summary>By track: the index of its best chosen pair, or -1.</summary>
    public Buffer<int> PairOfTrack { get; } = new();

    /// <summary>By measurement: its track, <see cref="Unassociated"/> or <see cref="Duplicate"/>.</summary>
    public Buffer<int> TrackOfMeasurement { get; } = new();

    /// <summary>Tracks whose only source, a sensor's own track, has joined another.</summary>
    public Buffer<int> Superseded { get; } = new(16);

    /// <summary>How many tracks there were before this scan. Those born of it come after them in the bank.</summary>
    public int Tracks => PairOfTrack.Count;

    public bool IsHit(int track) => PairOfTrack[track] >= 0;

    public ref readonly Pair PairOf(int track) => ref Pairs[PairOfTrack[track]];

    public ref readonly Measurement MeasurementOf(int track) => ref Measurements[PairOf(track).Measurement];
}
