namespace Fusim.Metrics;

/// <summary>Scores as a list of names and numbers, for tables, requirements and snapshots.</summary>
internal static class FlatScores
{
    private static readonly string[] RmseNames =
        ["position", "longitudinal", "lateral", "velocity", "speed", "x", "y", "vx", "vy", "length", "width", "heading", "nearest"];

    private static readonly string[] SafetyNames = ["closestApproach", "rangeAtTrack", "ttcAtTrack", "decelerationAtTrack", "longestLoss"];

    /// <summary>The names that every scenario has.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. Of(new Scores(), includeTargets: false).Keys];

    /// <summary>The names that follow <c>targets.ID.</c> for each object.</summary>
    public static IReadOnlyList<string> TargetNames { get; } =
        [.. RmseNames.Select(name => "rmse." + name), "availability", "timeToTrack", "idSwitches", .. SafetyNames];

    /// <summary>The names that follow <c>classes.NAME.</c> and <c>ranges.BAND.</c>.</summary>
    public static IReadOnlyList<string> PartNames { get; } =
        ["gospa", "availability", "missed", "falseTracks", .. RmseNames.Select(name => "rmse." + name)];

    /// <summary>What scoring must do beyond the least to give a figure.</summary>
    public static ScoreExtras ExtrasFor(string name) => name.Split('.') switch
    {
        ["visible", ..] => ScoreExtras.Visible,
        ["classes" or "ranges", ..] => ScoreExtras.Breakdown,
        ["conflict", ..] => ScoreExtras.Safety,
        ["targets", .., var last] when SafetyNames.Contains(last) => ScoreExtras.Safety,
        _ => ScoreExtras.None,
    };

    public static OrderedDictionary<string, double> Of(Scores scores, bool includeTargets)
    {
        var flat = new OrderedDictionary<string, double>(includeTargets ? 32 + 12 * scores.Targets.Count : 32);
        void Add(string name, double? value) => flat[name] = value ?? double.NaN;
        void AddRmse(string prefix, Rmse e)
        {
            ReadOnlySpan<double?> values =
                [e.Position, e.Longitudinal, e.Lateral, e.Velocity, e.Speed, e.X, e.Y, e.Vx, e.Vy, e.Length, e.Width, e.Heading, e.Nearest];
            for (int i = 0; i < values.Length; i++)
                Add(prefix + RmseNames[i], values[i]);
        }

        void AddParts(string key, IEnumerable<KeyValuePair<string, PartScores>>? parts)
        {
            foreach (var (name, part) in parts ?? [])
            {
                Add($"{key}.{name}.gospa", part.Gospa);
                Add($"{key}.{name}.availability", part.Availability);
                Add($"{key}.{name}.missed", part.Missed);
                Add($"{key}.{name}.falseTracks", part.FalseTracks);
                AddRmse($"{key}.{name}.rmse.", part.Rmse);
            }
        }

        Add("gospa", scores.Gospa);
        Add("gospaLocalisation", scores.GospaLocalisation);
        Add("gospaMissed", scores.GospaMissed);
        Add("gospaFalse", scores.GospaFalse);
        Add("ospa", scores.Ospa);
        Add("hota", scores.Hota);
        Add("detA", scores.DetA);
        Add("assA", scores.AssA);
        Add("mota", scores.Mota);
        Add("motp", scores.Motp);
        Add("idSwitches", scores.IdSwitches);
        Add("fragmentations", scores.Fragmentations);
        Add("idf1", scores.Idf1);
        AddRmse("rmse.", scores.Rmse);
        Add("nees", scores.Nees);
        Add("neesSamples", scores.NeesSamples);
        Add("frames", scores.Frames);
        Add("missed", scores.Missed);
        Add("falseTracks", scores.FalseTracks);
        Add("availability", scores.Availability);
        Add("faults.caught", scores.Faults?.Caught);
        Add("faults.rightBlame", scores.Faults?.RightBlame);
        Add("faults.timeToDetect", scores.Faults?.TimeToDetect);
        Add("faults.falseAlarms", scores.Faults?.FalseAlarms);
        Add("falseInPath", scores.FalseInPath);
        foreach (var (name, value) in scores.Visible is null ? [] : Of(scores.Visible, includeTargets: false))
        {
            if (!name.StartsWith("faults.", StringComparison.Ordinal))
                Add($"visible.{name}", value);
        }

        AddParts("classes", scores.Classes);
        AddParts("ranges", scores.Ranges);
        if (!includeTargets)
            return flat;

        foreach (var (id, target) in scores.Targets)
        {
            AddRmse($"targets.{id}.rmse.", target.Rmse);
            Add($"targets.{id}.availability", target.Availability);
            Add($"targets.{id}.timeToTrack", target.TimeToTrack);
            Add($"targets.{id}.idSwitches", target.IdSwitches);
            ReadOnlySpan<double?> safety =
                [target.ClosestApproach, target.RangeAtTrack, target.TtcAtTrack, target.DecelerationAtTrack, target.LongestLoss];
            for (int i = 0; i < safety.Length && target.ClosestApproach is not null; i++)
                Add($"targets.{id}.{SafetyNames[i]}", safety[i]);
        }

        return flat;
    }

    /// <summary>
    /// How bad a value of a figure is: the greater the worse. Null for one with no better side, such as a count of frames.
    /// </summary>
    public static double? Badness(string name, double value) => name[(name.LastIndexOf('.') + 1)..] switch
    {
        "frames" or "neesSamples" => null,
        "nees" => Math.Abs(Math.Log(value / 2)),
        "hota" or "detA" or "assA" or "mota" or "idf1" or "availability" or "caught" or "rightBlame" => -value,
        "closestApproach" or "rangeAtTrack" or "ttcAtTrack" => -value,
        _ => value,
    };
}
