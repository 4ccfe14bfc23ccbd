using System.Runtime.InteropServices;
using Fusim.Fusion.Sensing;

namespace Fusim.Metrics.Frames;

/// <summary>Divides the matches, misses and false tracks by class, and by distance from the ego.</summary>
internal sealed class BreakdownTally(double cutoff, EgoHistory ego) : IMatchTally
{
    /// <summary>The class of an object or a false track that has none.</summary>
    private const string Unknown = "unknown";

    /// <summary>Metres at which each band but the last ends.</summary>
    private static readonly double[] Ends = [10, 30, 50, 100];

    private readonly Dictionary<string, Part> classes = new(StringComparer.OrdinalIgnoreCase);
    private readonly Part[] bands = [.. Bands.Select(_ => new Part())];
    private (string? Name, Part? Part) lastClass;
    private int frames;

    public static IReadOnlyList<string> Bands { get; } = ["0-10", "10-30", "30-50", "50-100", "100+"];

    public void Add(in MatchedFrame frame)
    {
        frames++;
        var centre = ego.At(frame.Time);
        var (sin, cos) = Math.SinCos(centre.Yaw);
        for (int i = 0; i < frame.Truth.Length; i++)
        {
            ref readonly var item = ref frame.Truth[i];
            var (kind, band) = (ClassOf(item.Shape?.Class), BandOf(item.X - centre.X, item.Y - centre.Y));
            if (frame.TrackOf(i) >= 0)
            {
                var match = frame.MatchOf(i, cos, sin);
                kind.Add(match);
                band.Add(match);
            }
            else
            {
                kind.Missed++;
                band.Missed++;
            }
        }

        for (int j = 0; j < frame.Tracks.Length; j++)
        {
            if (!frame.IsFalse(j))
                continue;
            ref readonly var track = ref frame.Tracks[j];
            ClassOf(track.Shape?.Class).False++;
            BandOf(track.X - centre.X, track.Y - centre.Y).False++;
        }
    }

    public void AddTo(Scores scores)
    {
        scores.Classes = ToScores(classes.Select(pair => (pair.Key.ToLowerInvariant(), pair.Value))
            .OrderBy(pair => pair.Item1, StringComparer.Ordinal));
        scores.Ranges = ToScores(Bands.Zip(bands).Where(pair => !pair.Second.IsEmpty));
    }

    private OrderedDictionary<string, PartScores> ToScores(IEnumerable<(string Name, Part Part)> parts) =>
        new(parts.Select(pair => KeyValuePair.Create(pair.Name, pair.Part.ToScores(cutoff, frames))));

    private Part ClassOf(string? name)
    {
        if (lastClass.Part is null || !ReferenceEquals(name, lastClass.Name))
            lastClass = (name, CollectionsMarshal.GetValueRefOrAddDefault(classes, name is null or "" ? Unknown : name, out _) ??= new());
        return lastClass.Part;
    }

    private Part BandOf(double x, double y)
    {
        int band = 0;
        while (band < Ends.Length && (x * x) + (y * y) >= Ends[band] * Ends[band])
            band++;
        return bands[band];
    }

    private sealed class Part
    {
        private ErrorSums errors;
        private double metres;

        public int Missed { get; set; }

        public int False { get; set; }

        public bool IsEmpty => errors.Count + Missed + False == 0;

        public void Add(in MatchDetail match)
        {
            errors.Add(match);
            metres += match.Distance;
        }

        public PartScores ToScores(double cutoff, int frames) => new()
        {
            Gospa = (metres + (cutoff / 2 * (Missed + False))) / frames,
            Availability = errors.Count + Missed > 0 ? (double)errors.Count / (errors.Count + Missed) : null,
            Missed = Missed,
            FalseTracks = False,
            Rmse = errors.ToRmse(),
        };
    }
}
