using System.CommandLine;
using System.Text.Json;
using Fusim.Cli.Frame;
using Fusim.Cli.Views;
using Fusim.Formats;
using Fusim.Formats.Output;
using Fusim.Formats.Settings;
using Fusim.Reports;
using Fusim.Studies;

namespace Fusim.Cli.Commands;

/// <summary>What <c>study</c> and <c>merge</c> share: the study, what the command line changes in it, and its outputs.</summary>
internal sealed class StudyFlags
{
    private readonly Argument<string> file = new("STUDY") { Description = "A study file, or an OpenSCENARIO file or a folder of them." };
    private readonly Option<string> folder = SharedOptions.OutFolder();
    private readonly Option<int?> runs = StudyOptions.Count("--runs", "The number of seeds, in place of the study's.", StudyFile.MostRuns);
    private readonly Option<int?> maxRuns =
        StudyOptions.Count("--max-runs", "Go on, up to this many seeds, until each requirement is decided.", StudyFile.MostRuns);

    private readonly Option<string[]> rigs = new(SceneFlags.RigName)
    {
        Description = $"In place of the study's: {SceneFlags.RigChoices}. Repeatable.",
        HelpName = "NAME_OR_FILE",
    };
    private readonly Option<double> region = SceneFlags.Region();
    private readonly Option<int?> seed = new("--seed") { Description = "The first seed, in place of the study's.", HelpName = "N" };
    private readonly Option<string[]> trackers = new("--tracker")
    {
        Description = "In place of the study's. Repeatable.",
        HelpName = "NAME_OR_FILE",
    };
    private readonly Option<string[]?> sensors = SharedOptions.Sensors();
    private readonly Option<double> rate = SharedOptions.Rate().WithoutDefault();
    private readonly Option<string[]> set = SharedOptions.Set();
    private readonly Option parameters = ScriptFlags.Param(), ego = ScriptFlags.Ego();
    private readonly Option<bool> parquet = new("--parquet") { Description = "Write runs.parquet too." };
    private readonly Option<string?> junit = StudyOptions.JUnitFile();
    private List<string> warned = [];

    /// <summary>Adds them to a command.</summary>
    public StudyFlags(Command command)
    {
        command.Add(file);
        foreach (var option in (Option[])[folder, .. Changes, parquet, junit])
            command.Add(option);
    }

    private Option[] Changes => [runs, maxRuns, seed, trackers, rigs, region, sensors, rate, set, parameters, ego];

    public string Folder(ParseResult args) => args.Folder(folder);

    /// <summary>The words that make another process open the same study and folder.</summary>
    public IEnumerable<string> Words(ParseResult args) =>
    [
        Path.GetFullPath(args.GetRequiredValue(file)), "--out", Path.GetFullPath(Folder(args)), .. args.AsGiven(Changes),
        .. OutputPolicy.Current.Force ? ["--force"] : Array.Empty<string>(),
    ];

    public StudyPlan Plan(ParseResult args, Terminal terminal)
    {
        string path = SuiteStudy.Locate(args.GetRequiredValue(file));
        var study = StudyPlan.Read(path, args.Overrides(set));
        (study.Runs, study.Seed, study.Rate) =
            (args.GetValue(runs) ?? study.Runs, args.GetValue(seed) ?? study.Seed, args.Given(rate) ?? study.Rate);
        if (args.GetValue(trackers) is [_, ..] chosen)
            study.Trackers = [.. chosen.Select(name => TrackerFile.Open(name).FilePath is null ? name : RelativeTo(path, name))];
        study.MaxRuns = args.GetValue(maxRuns) ?? (args.GetValue(runs) >= study.MaxRuns ? null : study.MaxRuns);
        if (args.GetValue(rigs) is [_, ..] named)
            study.Rigs = [.. named.Select(name => SharedRig.Open(name).FilePath is null ? name : RelativeTo(path, name))];
        if (args.CommaList(sensors) is { } ids)
            study.Sensors = [[.. ids]];
        var plan = StudyPlan.Of(study, path, args.Overrides(set));
        if (Studies.Runs.RunFolder.HoldsRun(Folder(args)))
            OutputPolicy.Current.Refuse(Folder(args), "it holds a run, whose page would be lost");
        foreach (string warning in StudyWarnings.Of(plan, args.Overrides(set)))
            terminal.Warn(warning);
        warned = [.. StudyWarnings.OfScripts(plan)];
        return plan;
    }

    /// <summary>Takes the folder until disposal, and refuses now any output that would be refused at the end.</summary>
    public IDisposable TakeFolder(ParseResult args, StudyPlan plan)
    {
        if (args.GetValue(junit) is { } xml)
            OutputFile.Expect(xml, FileKind.JUnit, plan.Inputs);
        return StudyFolder.Take(Folder(args), plan, args.GetValue(parquet) ? [Report.FileName, RunsParquet.FileName] : [Report.FileName]);
    }

    /// <summary>Writes the tables and the page from the finished runs, shows them, and gives the exit status.</summary>
    public int Finish(
        ParseResult args, Terminal terminal, StudyPlan plan, IReadOnlyList<string> shardFolders, CancellationToken cancellation)
    {
        var summary = Merger.Merge(plan, Folder(args), shardFolders, args.GetValue(parquet), staged => Report.Write(staged), cancellation);
        if (args.GetValue(junit) is { } xml)
            OutputFile.Write(xml, FileKind.JUnit, stream => JUnit.Write(stream, summary), plan.Inputs);
        string page = Path.Combine(Folder(args), Report.FileName);

        var result = StudyResult.Of(summary);

        // Pooled and drawn permutations are first played in their runs.
        foreach (string warning in StudyWarnings.OfScripts(plan).Except(warned))
            terminal.Warn(warning);
        StudyView.Show(summary, terminal);
        terminal.Line();
        terminal.Line($"The tables are in {Folder(args)}; see them drawn in {page}");
        if (terminal.Json)
        {
            var json = JsonSerializer.SerializeToNode(summary, SummaryJson.Default.StudySummary)!.AsObject();
            json.Insert(1, "passed", result.Passed);
            terminal.Result(json);
        }

        return result.Passed ? ExitStatus.Done : ExitStatus.Failed;
    }

    private static string RelativeTo(string study, string path) =>
        Path.Combine(".", Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(study))!, path));
}
