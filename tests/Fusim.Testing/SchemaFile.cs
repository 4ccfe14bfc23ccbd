using NUnit.Framework;

namespace Fusim.Testing;

/// <summary>Keeps scenarios/schemas in step with the types.</summary>
public static class SchemaFile
{
    /// <summary>Asserts that a schema file has this text; or writes it, if FUSIM_REMAKE_SCHEMAS is set.</summary>
    public static void AssertCurrent(string name, string schema)
    {
        string path = Repository.PathTo("scenarios", "schemas", $"{name}.schema.json");
        if (Environment.GetEnvironmentVariable("FUSIM_REMAKE_SCHEMAS") is not null)
            File.WriteAllText(path, schema);
        Assert.That(File.ReadAllText(path), Is.EqualTo(schema), "Remake it: FUSIM_REMAKE_SCHEMAS=1 dotnet test --filter Name~Schema");
    }
}
