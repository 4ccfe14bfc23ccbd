using Fusim.Formats.Recordings;
using Fusim.Fusion;

namespace Fusim.Studies.Runs;

/// <summary>The running sums behind one sensor's <see cref="SensorDiagnostics"/>.</summary>
internal sealed class SensorTally(Sensor sensor)
{
    private readonly (long Count, double Sum, double Squares)[] residuals = new (long, double, double)[4];
    private readonly List<DiagnosticSample> series = [];
    private long scans, detections, matched, matchedInSpan;
    private double nis, nisInSpan;

    public string Id => sensor.Id;

    public LifetimeTally Lifetimes { get; } = new();

    public int Samples => series.Count;

    public void Add(in Scan scan) => (scans, detections) = (scans + 1, detections + scan.Detections.Length);

    public void Add(in DetectionMatch match)
    {
        double share = match.Nis / match.Dimension;
        (matched, matchedInSpan, nis, nisInSpan) = (matched + 1, matchedInSpan + 1, nis + share, nisInSpan + share);
        for (int i = 0; i < match.Dimension; i++)
        {
            if (match.Residual[i] is var value && double.IsFinite(value))
                residuals[i] = (residuals[i].Count + 1, residuals[i].Sum + value, residuals[i].Squares + (value * value));
        }
    }

    public void EndSpan(Timestamp time, MountError mountError)
    {
        series.Add(
            new DiagnosticSample { Time = time, Matched = matchedInSpan, Nis = Mean(nisInSpan, matchedInSpan), MountError = mountError });
        (matchedInSpan, nisInSpan) = (0, 0);
    }

    /// <summary>Joins the samples, of which there are an even number, in pairs.</summary>
    public void Thin()
    {
        for (int i = 0; i < series.Count / 2; i++)
        {
            var (a, b) = (series[2 * i], series[(2 * i) + 1]);
            long count = a.Matched + b.Matched;
            series[i] = b with { Matched = count, Nis = Mean(((a.Nis ?? 0) * a.Matched) + ((b.Nis ?? 0) * b.Matched), count) };
        }

        series.RemoveRange(series.Count / 2, series.Count / 2);
    }

    public SensorDiagnostics ToDiagnostics() => new()
    {
        Scans = scans,
        Detections = detections,
        Matched = matched,
        Nis = Mean(nis, matched),
        Residuals = residuals.Index().Where(value => value.Item.Count > 0).ToDictionary(
            value => ValueName(value.Index),
            value => new Residual { Mean = value.Item.Sum / value.Item.Count, Rms = Math.Sqrt(value.Item.Squares / value.Item.Count) }),
        Tracks = Lifetimes.ToLifetimes(),
        Series = series,
    };

    private static double? Mean(double sum, long count) => count == 0 ? null : sum / count;

    private string ValueName(int index) =>
        sensor.Type == SensorType.Custom
            ? $"value{index + 1}"
            : DetectionColumns.Measured[DetectionColumns.ColumnsOf(sensor.Type).First + index];
}
