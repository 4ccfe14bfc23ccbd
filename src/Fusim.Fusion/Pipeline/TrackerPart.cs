using Fusim.Fusion.Filtering;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Pipeline;

/// <summary>
/// An optional part of a tracker, called at each stage of a scan in the order of these methods. The stages up to
/// <see cref="Updated"/> run again when a late scan is replayed, so what they remember belongs in the track's record.
/// </summary>
internal abstract class TrackerPart
{
    /// <summary>Once for each scan that is given, before anything else, even if it is then dropped as too old.</summary>
    public virtual void Arrived(SensorState sensor, in Scan scan)
    {
    }

    /// <summary>The tracks are predicted and the measurements located. May edit or remove measurements.</summary>
    public virtual void Prepare(ScanWork work)
    {
    }

    /// <summary>The pairs are gated and priced. May add, remove or reprice them.</summary>
    public virtual void Paired(ScanWork work)
    {
    }

    /// <summary>The pairs are chosen, and not yet applied.</summary>
    public virtual void Assigned(ScanWork work)
    {
    }

    /// <summary>A measurement is about to start a track. May change what is assumed of it.</summary>
    public virtual void Starting(ScanWork work, in Measurement measurement, ref Birth birth)
    {
    }

    /// <summary>Old tracks are updated and judged, and new ones born.</summary>
    public virtual void Updated(ScanWork work)
    {
    }

    /// <summary>As <see cref="Updated"/>, but only the first time a scan is fused: the place to learn about sensors.</summary>
    public virtual void Observe(ScanWork work)
    {
    }

    /// <summary>The tracks are asked for at this time, so it has come, whether or not any scan has.</summary>
    public virtual void Tick(Timestamp now)
    {
    }

    /// <summary>A track is about to be reported. May add to it, or return false to hold it back.</summary>
    public virtual bool Describe(TrackBank bank, int index, in EgoState ego, ref Track track) => true;

    /// <summary>Adds what it knows to a health report.</summary>
    public virtual void Report(HealthReport report)
    {
    }
}
