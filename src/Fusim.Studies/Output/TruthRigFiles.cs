using Fusim.Formats.Json;
using Fusim.Formats.Output;
using Fusim.Formats.Settings;
using Fusim.Simulation;

namespace Fusim.Studies;

/// <summary>The views that a study's runs shared, as rigs for <c>fusim run --truth-rig</c>, which then repeats a run exactly.</summary>
internal static class TruthRigFiles
{
    public static void Write(OutputFolder output, SharedTruth truth)
    {
        foreach (var (name, views) in truth.Files)
        {
            var rig = new SimulatedRig
            {
                Description = "All that any rig of the study can see",
                Sensors = [.. views.Select((sensor, i) => SensorViews.ViewOf(sensor, FormattableString.Invariant($"view-{i + 1}")))],
            };
            JsonFormat.Write(output.PathTo(name), SharedRig.ToDocument(rig));
        }
    }
}
