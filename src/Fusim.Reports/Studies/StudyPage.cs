using System.Globalization;
using System.Text.Json;
using Fusim.Formats.Json;
using Fusim.Reports.Html;
using Fusim.Studies;
using static System.FormattableString;

namespace Fusim.Reports.Studies;

/// <summary>The data of a study's page, as Page/study/types.d.ts describes it.</summary>
internal sealed class StudyPage(StudySummary study, Utf8JsonWriter json)
{
    private const int MostRows = 2_000;

    private readonly List<string> notes = [];

    public void Write()
    {
        new StudyGrid(study).Write(json, notes);
        WriteRequirements();
        WriteBreakingPoints();
        json.Key("worstRuns").Objects(First(study.WorstRuns, "worst runs"), WriteRun);
        json.Key("failedRuns").Objects(First(study.FailedRuns, "failed runs"), WriteRun);
        json.WriteNumber("failedRunCount", study.FailedRunCount);
        string[] facts =
        [
            study.Scenarios is [var only] ? $"study of {only}" : Invariant($"study of {study.Scenarios.Count} scenarios"),
            Invariant($"{study.RunsInAll:N0} runs"),
            Invariant($"seeds {study.Seed} to {study.Seed + (study.Groups.Max(group => group.Runs) ?? study.Runs) - 1}"),
            .. study.Truth is null ? Array.Empty<string>() : [$"the truth holds {study.Truth}"],
        ];
        json.Heading(study.Name, study.Description, facts, [.. study.Warnings.Select(warning => $"Warning: {warning}"), .. notes]);
    }

    private void WriteRequirements()
    {
        var failuresFirst = study.Requirements
            .OrderBy(result => result.Evidence.Verdict switch { Verdict.Fail => 0, Verdict.Unproven => 1, _ => 2 });
        json.Key("requirements").Objects(First([.. failuresFirst], "requirement checks"), result =>
        {
            json.WriteString("name", result.Name);
            json.WriteString("statement", result.Statement);
            json.WriteString("group", study.Describe(result.Key));
            WriteEvidence(result.Evidence);
        });
        json.WriteStartObject("verdicts");
        foreach (var verdict in Enum.GetValues<Verdict>())
            json.WriteNumber(JsonFormat.Name(verdict), study.Requirements.Count(result => result.Evidence.Verdict == verdict));
        json.WriteEndObject();
    }

    private void WriteBreakingPoints() => json.Key("breakingPoints").Objects(First(study.BreakingPoints, "breaking points"), point =>
    {
        json.WriteString("requirement", point.Requirement);
        json.WriteString("measure", study.Requirements.Find(result => result.Name == point.Requirement)?.Statement ?? point.Requirement);
        json.WriteString("parameter", point.Parameter);
        json.WriteString("group", study.Describe(point.Key));
        json.WriteString("statement", point.Statement);
        json.Key("holdsTo").Significant(point.HoldsTo);
        json.Key("failsFrom").Significant(point.FailsFrom);
        json.Key("probes").Objects(point.Probes, probe =>
        {
            json.Key("at").Significant(probe.At);
            WriteEvidence(probe.Evidence);
        });
    });

    private void WriteEvidence(Evidence evidence)
    {
        json.WriteString("verdict", JsonFormat.Name(evidence.Verdict));
        json.Key("value").Significant(evidence.Value);
        json.Key("low").Significant(evidence.Low);
        json.Key("high").Significant(evidence.High);
        json.Key("limit").Significant(evidence.Limit);
        json.WriteString("detail", evidence.Detail);
    }

    private void WriteRun(NamedRun run)
    {
        json.WriteString("group", study.Describe(run.Key));
        json.WriteString("seed", run.Seed.ToString(CultureInfo.InvariantCulture));
        json.Key("value").Significant(run.Value);
        json.WriteString("error", run.Error);
        json.WriteString("command", run.Command);
    }

    private IEnumerable<T> First<T>(List<T> rows, string what)
    {
        if (rows.Count > MostRows)
            notes.Add(Invariant($"Thinned for display: {MostRows:N0} of {rows.Count:N0} {what} are shown. See summary.json."));
        return rows.Take(MostRows);
    }
}
