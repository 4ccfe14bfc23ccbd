using Fusim.Studies;

namespace Fusim.Experiments;

/// <summary>A temporary folder in which to run studies.</summary>
internal sealed class StudyFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("fusim-");

    public string PathTo(string name) => Path.Combine(folder.FullName, name);

    /// <summary>Runs a study, and returns the folder that holds its journal.</summary>
    public string Run(StudyPlan plan)
    {
        string output = PathTo(Path.GetRandomFileName());
        new LocalExecutor(plan, Environment.ProcessorCount, null, default).Run(output, Shard.Whole);
        return output;
    }

    public void Dispose() => folder.Delete(recursive: true);
}
