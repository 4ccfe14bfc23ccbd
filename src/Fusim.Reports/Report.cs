namespace Fusim.Reports;

/// <summary>Turns a folder of results into one HTML page that opens offline.</summary>
public static class Report
{
    /// <summary>The page's name in the folder.</summary>
    internal const string FileName = "report.html";

    /// <summary>Writes report.html for a run, a tracked recording or a study, and returns its path.</summary>
    /// <param name="folder">What <c>fusim run</c>, <c>fusim track</c> or <c>fusim study</c> wrote.</param>
    public static string Write(string folder)
    {
        string path = Path.Combine(folder, FileName);
        File.WriteAllText(path, "<!doctype html><title>fusim</title>\n");
        return path;
    }
}
