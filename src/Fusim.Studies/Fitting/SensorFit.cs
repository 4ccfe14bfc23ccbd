using Fusim.Simulation;

namespace Fusim.Studies.Fitting;

/// <summary>What a recording shows of one sensor.</summary>
/// <param name="Sensor">The rig's sensor with the fitted values, ready for a scenario.</param>
/// <param name="Scans">How many scans were used.</param>
/// <param name="Matches">How many of their detections were of a true object.</param>
/// <param name="Values">The errors of each measured value.</param>
/// <param name="Detection">The detection probability by range, whether or not it differs enough to be in the sensor.</param>
internal sealed record SensorFit(ScenarioSensor Sensor, int Scans, int Matches,
    IReadOnlyList<ValueFit> Values, IReadOnlyList<RangeBin> Detection)
{
    /// <summary>How long a sensor's errors, misses and clutter last; null for what is new in every scan.</summary>
    public static (string Name, Persistence? Persistence)[] PersistenceOf(ScenarioSensor sensor) =>
    [
        ("errors", sensor.CorrelationTime is > 0 and { } time ? new() { Time = time, Share = sensor.CorrelatedShare ?? 1 } : null),
        ("misses", sensor.MissPersistence),
        ("clutter", sensor.ClutterPersistence),
    ];
}

/// <summary>The errors of one measured value, under its key in <c>sigma</c>. The bias is their mean.</summary>
internal sealed record ValueFit(string Name, double? Stated, double Sigma, double Bias);

/// <summary>The detection probability at about one range, and the number of opportunities that it rests on.</summary>
internal sealed record RangeBin(double Range, int Chances, double Probability)
{
    private const int MostBins = 10, LeastChances = 150;

    /// <summary>Bins of equal width; one with too few chances joins the next.</summary>
    public static List<RangeBin> Of(List<Opportunity> chances)
    {
        var groups = new List<List<Opportunity>>();
        double width = chances.Select(chance => chance.Range).Append(1).Max() / MostBins;
        int left = chances.Count;
        foreach (var bin in chances.GroupBy(chance => Math.Min(MostBins - 1, (int)(chance.Range / width))).OrderBy(bin => bin.Key))
        {
            if (groups.Count == 0 || (groups[^1].Count >= LeastChances && left >= LeastChances))
                groups.Add([]);
            groups[^1].AddRange(bin);
            left -= bin.Count();
        }

        return groups.ConvertAll(group => new RangeBin(
            Math.Round(group.Average(chance => chance.Range), 2), group.Count, Math.Round(group.Average(c => c.Detected ? 1.0 : 0), 4)));
    }

    /// <summary>Whether the bins differ from their mean by more than chance: a chi-square test at 0.1%.</summary>
    public static bool Differ(List<RangeBin> bins, double mean) => bins.Count > 1 && mean is > 0 and < 1
        && bins.Sum(bin => bin.Chances * Math.Pow(bin.Probability - mean, 2)) / (mean * (1 - mean))
            > MathNet.Numerics.Distributions.ChiSquared.InvCDF(bins.Count - 1, 0.999);
}
