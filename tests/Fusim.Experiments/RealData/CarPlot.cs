using System.Text;
using Fusim.Fusion.Sensing;

namespace Fusim.Experiments;

/// <summary>The labels and the track of a run's longest-moving car, relative to the ego, as two charts against time.</summary>
internal sealed class CarPlot
{
    private const int Width = 760, PanelHeight = 200, Left = 60, Right = 20, Top = 40, Gap = 30;
    private const string LabelColour = "#444", TrackColour = "#0b6fc2";
    private readonly List<Point> labels = [], tracked = [];
    private readonly string errors;

    public CarPlot(NuScenesRun run)
    {
        var poses = EgoHistory.Of(run.Recording.Ego);
        var misses = new List<(double Ahead, double Aside)>();
        foreach (var (time, label, track) in run.MovingCars().GroupBy(seen => seen.Label.Id).MaxBy(car => car.Count())!)
        {
            var ego = SensorFrame.On(poses.At(time), 0, 0, 0);
            labels.Add(new Point(time.SecondsSince(run.Truth[0].Time), ego.ToLocal(label.X, label.Y), 0));
            if (track is not { } near)
                continue;
            tracked.Add(labels[^1] with { Place = ego.ToLocal(near.X, near.Y), Track = near.Id });
            misses.Add((tracked[^1].Place.X - labels[^1].Place.X, tracked[^1].Place.Y - labels[^1].Place.Y));
        }

        double Rms(Func<(double Ahead, double Aside), double> part) =>
            Math.Sqrt(misses.Sum(miss => part(miss) * part(miss)) / misses.Count);
        errors = $"{Rms(miss => miss.Ahead):F2} m along the ego's heading and {Rms(miss => miss.Aside):F2} m across it";
    }

    public string Summary =>
        $"Of its {labels.Count} labels, {tracked.Count} have a track within 2 m, and the number of ids among those is " +
        $"{tracked.DistinctBy(point => point.Track).Count()}.\nThe RMSE is {errors}. The line breaks where the id changes.";

    public string ToSvg() => $"""
        <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {Width} {Top + 2 * (PanelHeight + Gap) + 15}"
            font-family="sans-serif" font-size="12">
        <rect width="100%" height="100%" fill="white"/>
        <circle cx="{Left + 6}" cy="20" r="4" fill="none" stroke="{LabelColour}"/><text x="{Left + 16}" y="24">labels</text>
        <path d="M{Left + 80} 20h24" stroke="{TrackColour}" stroke-width="2"/><text x="{Left + 110}" y="24">track</text>
        {Panel("ahead of the ego (m)", Top, point => point.Place.X)}
        {Panel("to its left (m)", Top + PanelHeight + Gap, point => point.Place.Y)}
        <text x="{(Width + Left - Right) / 2}" y="{Top + 2 * (PanelHeight + Gap) + 6}" text-anchor="middle">time in the scene (s)</text>
        </svg>

        """;

    /// <summary>Round values that span these, about five steps apart.</summary>
    private static double[] Ticks(IEnumerable<double> values)
    {
        double least = values.Min(), most = Math.Max(values.Max(), least + 1);
        double power = Math.Pow(10, Math.Floor(Math.Log10((most - least) / 6)));
        double[] steps = [power, 2 * power, 5 * power, 10 * power];
        double step = steps.First(size => (most - least) / size <= 8);
        int first = (int)Math.Floor(least / step), last = (int)Math.Ceiling(most / step);
        return [.. Enumerable.Range(first, last - first + 1).Select(index => index * step)];
    }

    private string Panel(string title, int top, Func<Point, double> value)
    {
        double[] times = Ticks(labels.Select(point => point.Seconds)), values = Ticks(labels.Concat(tracked).Select(value));
        double X(double seconds) => Math.Round(Left + (Width - Left - Right) * (seconds - times[0]) / (times[^1] - times[0]), 1);
        double Y(double metres) => Math.Round(top + PanelHeight * (values[^1] - metres) / (values[^1] - values[0]), 1);

        var svg = new StringBuilder(
            $"""<text transform="translate(18 {top + PanelHeight / 2}) rotate(-90)" text-anchor="middle">{title}</text>""");
        svg.AppendJoin("", values.Select(tick => $"""

            <path d="M{Left} {Y(tick)}H{Width - Right}" stroke="#ddd"/>
            <text x="{Left - 6}" y="{Y(tick) + 4:0.#}" text-anchor="end">{tick:0.#}</text>
            """));
        svg.AppendJoin("", times.Select(tick =>
            $"""<text x="{X(tick)}" y="{top + PanelHeight + 16}" text-anchor="middle">{tick:0.#}</text>"""));
        string line = string.Concat(tracked.Select((point, i) =>
            $"{(i > 0 && tracked[i - 1].Track == point.Track ? 'L' : 'M')}{X(point.Seconds)} {Y(value(point))}"));
        var circles = labels.Select(one => $"""<circle cx="{X(one.Seconds)}" cy="{Y(value(one))}" r="4"/>""");
        var dots = tracked.Select(one => $"""<circle cx="{X(one.Seconds)}" cy="{Y(value(one))}" r="2"/>""");
        return svg + $"""

            <path d="{line}" fill="none" stroke="{TrackColour}" stroke-width="2"/>
            <g fill="none" stroke="{LabelColour}">{string.Concat(circles)}</g>
            <g fill="{TrackColour}">{string.Concat(dots)}</g>
            """;
    }

    private readonly record struct Point(double Seconds, (double X, double Y) Place, long Track);
}
