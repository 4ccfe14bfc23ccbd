using System.Globalization;
using Fusim.Studies;

namespace Fusim.Experiments.Faults;

/// <summary>One of the small reference recordings that each hold a known fault.</summary>
/// <param name="Folder">Where it is.</param>
/// <param name="From">The seconds from which it is scored.</param>
/// <param name="Limit">The most GOSPA that is allowed.</param>
/// <param name="Named">The one sensor that must be blamed; empty if none may be.</param>
internal sealed record RecordedCase(string Folder, double From, double Limit, string Named)
{
    public string Name => Path.GetFileName(Folder);

    public static IEnumerable<RecordedCase> In(string folder) =>
        File.ReadLines(Path.Combine(folder, "index.csv")).Skip(1).Select(line => line.Split(',')).Select(cells => new RecordedCase(
            Path.Combine(folder, cells[0]), double.Parse(cells[1], CultureInfo.InvariantCulture),
            double.Parse(cells[2], CultureInfo.InvariantCulture), cells[3]));

    public RunResult Run()
    {
        Scene scene = Scene.Read(Folder);
        return Runner.Run(scene.Recording, [.. scene.Truth.Where(frame => frame.Time.Seconds >= From)]);
    }
}
