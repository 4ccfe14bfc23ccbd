using System.Text.Json.Nodes;

namespace Fusim.Cli.Tests;

/// <summary>What one command gave, run in this process.</summary>
internal sealed record Cli(int Status, string Output, string Error)
{
    public JsonObject Json => JsonNode.Parse(Output)!.AsObject();

    public static Cli Run(params string[] args)
    {
        using StringWriter output = new(), error = new();
        int status = App.Run(args, output, error);
        return new Cli(status, output.ToString(), error.ToString());
    }

    /// <summary>Runs a command that must succeed.</summary>
    public static Cli Ok(params string[] args)
    {
        var result = Run(args);
        Assert.That(result.Status, Is.Zero, result.Error);
        return result;
    }

    /// <summary>Runs a command that must be refused with status 2 and one line, and returns that line.</summary>
    public static string Refused(params string[] args)
    {
        var result = Run(args);
        Assert.That(result.Status, Is.EqualTo(2), result.Output + result.Error);
        Assert.That(result.Output, Is.Empty);
        Assert.That(result.Error.TrimEnd(), Does.Not.Contain("\n"));
        return result.Error.TrimEnd();
    }
}
