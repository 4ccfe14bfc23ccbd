using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Text;
using Fusim.OpenScenario;
using Fusim.Studies.Runs;

namespace Fusim.Studies;

/// <summary>A scenario or a recording, and the path of its snapshot, which need not exist.</summary>
internal sealed record CheckSubject(DriveSource Scenario, string Snapshot)
{
    public CheckSubject(ScenarioFile scenario, string snapshot)
        : this(new DriveSource(scenario), snapshot)
    {
    }
}
