using Fusim.Fusion.Association;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Reporting;

/// <summary>Tells which detections of the scan last given went to which tracks.</summary>
internal sealed class MatchReporter(TrackBank bank)
{
    private readonly Buffer<(DetectionMatch Match, long Serial)> kept = new();
    private Associations? current;
    private Timestamp time;

    /// <summary>Starts on a scan. Its associations are read only if someone asks.</summary>
    public void Set(Associations? associations, Timestamp scanTime)
    {
        kept.Clear();
        (current, time) = (associations, scanTime);
    }

    /// <summary>Copies the matches, before a replay goes on to later scans.</summary>
    public void Keep()
    {
        foreach (ref readonly Pair pair in current is null ? [] : current.Pairs.Span)
        {
            // A widened pair may stand beside a plain one of the same track and measurement.
            if (current!.TrackOfMeasurement[pair.Measurement] != pair.Track
                || (current.PairOf(pair.Track) is var best && best.Measurement == pair.Measurement && best.IsWidened != pair.IsWidened))
            {
                continue;
            }

            ref readonly TrackRecord record = ref bank.Records[pair.Track];
            (PerValue<double> values, int size) = (pair.Innovation.Residuals, pair.Innovation.Size);
            values[size..].Fill(double.NaN);
            var residual = new Detection(values[0], values[1], values[2], values[3]);
            int detection = current.Measurements[pair.Measurement].Detection;
            kept.Add() = (new(detection, record.Id, time.SecondsSince(record.Born), residual, size, pair.Nis), record.Serial);
        }

        current = null;
    }

    public void List(List<DetectionMatch> matches)
    {
        // A replay gives out ids only at its end.
        bool wasReplayed = current is null;
        Keep();
        matches.Clear();
        foreach (ref var entry in kept.Span)
        {
            if (wasReplayed && entry.Match.TrackId == 0 && bank.Find(entry.Serial) is >= 0 and var track)
                entry.Match = entry.Match with { TrackId = bank.Records[track].Id };
            matches.Add(entry.Match);
        }

        matches.Sort(static (a, b) => a.Detection.CompareTo(b.Detection));
    }
}
