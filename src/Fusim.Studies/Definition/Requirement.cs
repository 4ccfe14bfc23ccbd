using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Fusim.Fusion;

namespace Fusim.Studies;

/// <summary>A limit on a metric's mean, on one of its percentiles, or on its value in a share of the runs.</summary>
internal sealed record Requirement
{
    /// <summary>What reports and breaking points call it.</summary>
    public string? Name { get; set; }

    /// <summary>A metric, such as rmse.lateral or targets.lead.rmse.position.</summary>
    public string Metric { get; set; } = "";

    /// <summary>The upper limit. Give this or atLeast.</summary>
    public double? AtMost { get; set; }

    /// <summary>The lower limit. Give this or atMost.</summary>
    public double? AtLeast { get; set; }

    /// <summary>Limits this percentile over the runs, such as 95, in place of the mean.</summary>
    public double? Percentile { get; set; }

    /// <summary>The limit must be met in this percentage of runs, such as 99.</summary>
    public double? PercentOfRuns { get; set; }

    /// <summary>The confidence with which it must be shown.</summary>
    public double Confidence { get; set; } = 0.95;

    /// <summary>Applies it only to the groups with this scenario, rig, tracker, sensors, case or value of a swept path.</summary>
    public Dictionary<string, JsonNode?> Where { get; set; } = [];

    /// <summary>How often a group may be judged before it stops.</summary>
    [JsonIgnore]
    public int Looks { get; set; } = 1;

    /// <summary>Each look takes an equal share of the risk of a wrong verdict.</summary>
    [JsonIgnore]
    public double ConfidenceOfALook => Looks == 1 ? Confidence : 1 - ((1 - Confidence) / Looks);

    [JsonIgnore]
    public bool IsCeiling => AtMost is not null;

    [JsonIgnore]
    public double Limit => AtMost ?? AtLeast ?? double.NaN;

    [JsonIgnore]
    public string Title => Name ?? Statement;

    [JsonIgnore]
    public string Statement
    {
        get
        {
            string limit = $"is at {(IsCeiling ? "most" : "least")} {Figure.Exact(Limit)}";
            return PercentOfRuns is { } percent ? $"{Metric} {limit} in {Figure.Exact(percent)}% of runs"
                : Percentile is { } percentile ? $"the {Ordinal(percentile)} percentile of {Metric} {limit}"
                : $"the mean of {Metric} {limit}";
        }
    }

    public void Validate(string path)
    {
        if (AtMost is null == AtLeast is null || !double.IsFinite(Limit))
            throw new SettingException(path, "give one limit, either \"atMost\" or \"atLeast\".");
        if (Percentile is not null && PercentOfRuns is not null)
            throw new SettingException(path, "give either \"percentile\" or \"percentOfRuns\", not both.");
        if ((Percentile ?? PercentOfRuns) is < 1 or >= 100)
        {
            throw new SettingException(
                $"{path}.{(Percentile is null ? "percentOfRuns" : "percentile")}",
                "must be a percentage from 1 to below 100, such as 95; no number of runs can show 100.");
        }

        if (Confidence is not (>= 0.5 and <= 0.999999))
            throw new SettingException($"{path}.confidence", "must be from 0.5 to 0.999999, such as 0.95.");
    }

    private static string Ordinal(double number) => Figure.Exact(number) + (number is > 10 and < 20 ? 0 : number % 10) switch
    {
        1 => "st",
        2 => "nd",
        3 => "rd",
        _ => "th",
    };
}
