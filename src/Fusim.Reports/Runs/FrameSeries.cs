using System.Text.Json;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Reports.Html;

namespace Fusim.Reports.Runs;

/// <summary>Curves over every frame of a run. Neighbouring points are averaged in pairs whenever there are too many.</summary>
internal sealed class FrameSeries
{
    private const int MostPoints = 1_200;
    private const int Frames = 0, Time = 1, Tracks = 2, Objects = 3, Localisation = 4, Missed = 5, False = 6, NeesSamples = 7, Nees = 8;

    private List<double[]> sums = [];
    private Timestamp? first;
    private long framesOfAPoint = 1;

    /// <param name="frame">The next frame.</param>
    /// <param name="detail">Its scoring, where there is truth.</param>
    public void Add(Frame frame, FrameDetail? detail)
    {
        if (sums.Count == MostPoints && sums[^1][Frames] == framesOfAPoint)
        {
            sums = [.. sums.Chunk(2).Select(pair => pair[0].Zip(pair[1], (a, b) => a + b).ToArray())];
            framesOfAPoint *= 2;
        }

        if (sums.Count == 0 || sums[^1][Frames] == framesOfAPoint)
            sums.Add(new double[Nees + 1]);
        double[] sum = sums[^1];
        sum[Frames]++;
        sum[Time] += frame.Time.SecondsSince(first ??= frame.Time);
        sum[Tracks] += frame.Tracks.Length;
        sum[Objects] += frame.Truth.Length;
        if (detail is null)
            return;
        sum[Localisation] += detail.GospaLocalisation;
        sum[Missed] += detail.GospaMissed;
        sum[False] += detail.GospaFalse;
        foreach (var match in detail.Matches)
        {
            if (double.IsFinite(match.Nees))
                (sum[Nees], sum[NeesSamples]) = (sum[Nees] + match.Nees, sum[NeesSamples] + 1);
        }
    }

    public void Write(Utf8JsonWriter json, PageClock clock)
    {
        void Mean(string name, int column, int count = Frames) =>
            json.Key(name).Array(sums, sum => json.Significant(sum[column] / sum[count]));

        json.WriteStartObject("series");
        json.Key("time").Array(sums, sum => json.Fixed(clock.Seconds(first!.Value) + sum[Time] / sum[Frames], 6));
        Mean("tracks", Tracks);
        Mean("objects", Objects);
        Mean("localisation", Localisation);
        Mean("missed", Missed);
        Mean("falseTracks", False);
        Mean("neesSamples", NeesSamples);
        Mean("nees", Nees, NeesSamples);
        json.WriteEndObject();
    }
}
