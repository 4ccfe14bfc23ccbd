using System.Text.Json;
using Fusim.Formats;
using Fusim.Formats.Output;
using Fusim.Reports.Html;
using Fusim.Reports.Runs;
using Fusim.Reports.Studies;
using Fusim.Studies;
using Fusim.Studies.Runs;

namespace Fusim.Reports;

/// <summary>Turns a folder of results into one HTML page that opens offline.</summary>
public static class Report
{
    /// <summary>The page's name in the folder.</summary>
    internal const string FileName = StudyFolder.PageName;

    /// <summary>Writes report.html for a run, a tracked recording or a study, and returns its path.</summary>
    /// <param name="folder">What <c>fusim run</c>, <c>fusim track</c> or <c>fusim study</c> wrote.</param>
    /// <exception cref="InputException">The folder holds no results, a file that cannot be read, or a report.html of yours.</exception>
    public static string Write(string folder) => Write(folder, TimeWindow.All);

    /// <summary>The same, with a run's replay cut to a span of time.</summary>
    internal static string Write(string folder, TimeWindow window)
    {
        ArgumentNullException.ThrowIfNull(folder);
        string path = Path.Combine(folder, FileName);
        string summary = Path.Combine(folder, StudySummary.FileName), run = Path.Combine(folder, RunInfo.FileName);
        if (!File.Exists(summary) && !File.Exists(run))
            throw new InputException(folder, WhyEmpty(folder));

        // Where both were written to one folder, the page is of the later. A missing file's time is long ago.
        if (File.GetLastWriteTimeUtc(run) > File.GetLastWriteTimeUtc(summary))
        {
            var page = new RunPage(new RunFiles(folder), window);
            WritePage(folder, "run", page.Write);
        }
        else
        {
            if (window != TimeWindow.All)
                throw new InputException(folder, "this is a study, which has no replay. Leave out --from and --to.");
            var study = SummaryFile.Read(summary);
            WritePage(folder, "study", json => new StudyPage(study, json).Write());
        }

        return path;
    }

    private static void WritePage(string folder, string kind, Action<Utf8JsonWriter> writeData)
    {
        using var output = new OutputFolder(folder.Length == 0 ? "." : folder);
        using (var stream = output.Create(FileName))
            HtmlPage.Write(stream, kind, writeData);
        output.Commit();
    }

    private static string WhyEmpty(string folder)
    {
        if (File.Exists(folder))
            return "this is a file. Name the folder that holds the results.";
        if (!Directory.Exists(folder))
            return "there is no such folder. Check the path.";
        return File.Exists(Path.Combine(folder, "rig.json"))
            ? "this recording has not been tracked. Name the --out folder of fusim track, or draw your own tracks with --tracks."
            : "there are no finished results here. Name the --out folder of fusim run, track or study.";
    }
}
