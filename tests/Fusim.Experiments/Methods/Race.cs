using Fusim.Fusion;
using Fusim.Fusion.Measuring;
using Fusim.Metrics;
using Fusim.Simulation;
using MathNet.Numerics.Statistics;

namespace Fusim.Experiments.Methods;

/// <summary>The measures of Karle et al., gathered over drives with one rival.</summary>
internal sealed class Race
{
    public const double RateHz = 50, Cutoff = 5;

    private readonly List<double> headings = [], squaredErrors = [];
    private int trackedVisits, ids;

    public List<(string Sensor, bool Confirmed, double Age, double Along, double Across, double Speed)> Residuals { get; } = [];

    public double Precision => (double)trackedVisits / ids;

    public double Rmse => Math.Sqrt(squaredErrors.Average());

    public static string Spread(IEnumerable<double> values) => values.Where(double.IsFinite).ToArray() is { Length: > 1 } known
        ? FormattableString.Invariant($"{Math.Round(known.Mean(), 2) + 0:F2} ± {known.StandardDeviation():F2}")
        : "";

    public void Add(Recording recording, IEnumerable<TruthFrame> truth, TrackerOptions options)
    {
        var (tracker, matches) = (new Tracker(recording.Rig, options), new List<DetectionMatch>());
        var (times, frames) = (new Queue<Timestamp>(truth.Select(frame => frame.Time)), new List<TrackFrame>());
        void ReportUpTo(Scan scan)
        {
            while (times.TryPeek(out Timestamp time) && time < scan.Arrival)
                frames.Add(new TrackFrame(times.Dequeue(), tracker.TracksAt(time)));
        }

        foreach (Scan scan in tracker.Feed(recording, ReportUpTo))
        {
            tracker.GetMatches(matches);
            foreach (DetectionMatch match in matches)
            {
                // The radar's range and bearing are nearly along and across, as it looks ahead.
                double across = match.Residual[1] * (match.Dimension == 3 ? scan.Detections.Span[match.Detection][0] : 1);
                Residuals.Add((scan.Sensor, match.TrackId != 0, match.TrackAge, match.Residual[0], across, match.Residual[2]));
            }
        }

        ids += frames.SelectMany(frame => frame.Tracks).DistinctBy(track => track.Id).Count();
        Compare(truth, frames, options.DrivableArea is { } area ? new CentreLine(area) : null);
    }

    public override string ToString()
    {
        var confirmed = Residuals.FindAll(residual => residual.Confirmed);
        return $"{Spread(confirmed.Select(r => r.Along))} | {Spread(confirmed.Select(r => r.Across))} | {Spread(headings)} | "
            + FormattableString.Invariant($"{Spread(confirmed.Select(r => r.Speed))} | {Precision:F2} | {Rmse:F2}");
    }

    private void Compare(IEnumerable<TruthFrame> truth, List<TrackFrame> frames, CentreLine? line)
    {
        bool counted = false;
        Scorer.Score(truth, frames, new ScoreOptions { Cutoff = Cutoff }, frame =>
        {
            counted &= frame.Matches.Count + frame.Missed.Count > 0;
            foreach (MatchDetail match in frame.Matches)
            {
                (trackedVisits, counted) = (trackedVisits + (counted ? 0 : 1), true);
                squaredErrors.Add(match.ErrorX * match.ErrorX + match.ErrorY * match.ErrorY);
                if (line?.Near(match.Track.X, match.Track.Y) is var (cos, sin, _))
                    headings.Add(double.RadiansToDegrees(Math.IEEERemainder(Math.Atan2(sin, cos) - match.Track.Yaw, Math.Tau)));
            }
        });
    }
}
