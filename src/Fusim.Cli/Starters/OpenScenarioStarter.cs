using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats.Output;
using Fusim.OpenScenario;
using Fusim.Studies;

namespace Fusim.Cli.Starters;

/// <summary>The example OpenSCENARIO files and their road, which <c>init</c> writes out.</summary>
internal static class OpenScenarioStarter
{
    public const string Name = "openscenario";

    public static int Write(string? target, Terminal terminal)
    {
        string folder = target ?? Name;
        StarterFiles.RefuseExisting(Examples.Names.Select(name => Path.Combine(folder, name)));

        using var output = new OutputFolder(folder);
        foreach (string name in Examples.Names)
        {
            using var source = Examples.Open(name);
            using var copy = File.Create(output.PathTo(name));
            source.CopyTo(copy);
        }

        output.Commit();
        terminal.Line($"Wrote {string.Join(", ", Examples.Names)} in {folder}. Next:");
        terminal.Line($"  {Shell.Join(["fusim", "run", Path.Combine(folder, "child.xosc")])}");
        terminal.Result(new JsonObject { ["out"] = folder });
        return ExitStatus.Done;
    }
}
