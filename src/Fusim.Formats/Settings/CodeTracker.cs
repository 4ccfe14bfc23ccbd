using System.Text.Json.Nodes;
using Fusim.Formats.Json;
using Fusim.Fusion;

namespace Fusim.Formats.Settings;

/// <summary>A tracker that a study's author gave as C# code.</summary>
internal sealed class CodeTracker(string name, Func<Rig, JsonObject, ITracker> create, JsonObject? settings) : OwnTracker(settings)
{
    public override TrackerSetup Prepare(IReadOnlyList<Override> changes, string label)
    {
        string settings = SettingsWith(changes);
        return new TrackerSetup
        {
            Create = rig => create(rig, JsonNode.Parse(settings)!.AsObject()),
            Settings = settings,
            Describe = () => $"code {name}{settings}",
            ToDocument = _ => throw new NotSupportedException("A tracker in code has no file."),
        };
    }
}
