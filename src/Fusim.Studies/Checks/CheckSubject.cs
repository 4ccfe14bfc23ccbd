using Fusim.Formats;

namespace Fusim.Studies;

/// <summary>A scenario or a recording, and the path of its snapshot, which need not exist.</summary>
internal sealed record CheckSubject(DriveSource Scenario, string Snapshot)
{
    public CheckSubject(ScenarioFile scenario, string snapshot)
        : this(new DriveSource(scenario), snapshot)
    {
    }
}
