namespace Fusim.Testing;

/// <summary>A study whose runs take well under a millisecond.</summary>
public static class SmallStudy
{
    public const string Scenario = """
        {
          "version": 1, "duration": 2,
          "targets": [{ "id": "lead", "waypoints": [{ "time": 0, "x": 30, "y": 2 }, { "time": 2, "x": 40, "y": 2 }] }],
          "sensors": [
            { "id": "lidar", "type": "lidar", "rateHz": 10, "fov": { "range": 100, "azimuthDeg": 360 }, "sigma": { "x": 0.1, "y": 0.1 } },
            {
              "id": "radar", "type": "radar", "rateHz": 5, "fov": { "range": 100, "azimuthDeg": 90 },
              "sigma": { "range": 0.3, "bearing": 0.02, "rangeRate": 0.2 }
            }
          ]
        }
        """;

    /// <summary>Writes scene.json, and a study of it with these further keys. Returns the study's path.</summary>
    public static string Write(TempFolder folder, string keys)
    {
        folder.Write("scene.json", Scenario);
        return folder.Write("study.json", $$"""{ "version": 1, "scenario": "scene.json", {{keys}} }""");
    }

    /// <summary>The rows of a table that has no quoted cell but its last.</summary>
    public static List<Dictionary<string, string>> Rows(string path)
    {
        string[] lines = File.ReadAllLines(path), header = lines[0].Split(',');
        return [.. lines.Skip(1).Select(line => header.Zip(line.Split(',', header.Length)).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], System.Globalization.CultureInfo.InvariantCulture);
}
