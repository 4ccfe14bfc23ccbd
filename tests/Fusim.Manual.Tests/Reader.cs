using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using static System.CommandLine.Parsing.CommandLineParser;

namespace Fusim.Manual.Tests;

/// <summary>Does what a page tells its reader to do, in an empty folder.</summary>
internal sealed partial class Reader : IDisposable
{
    private const string ImplicitUsings =
        "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;";

    // `dotnet test` is what runs these tests, and .ci/package runs the README's other two. A test copies in what `git clone` would fetch.
    private static readonly string[] RunElsewhere = ["dotnet test", "dotnet pack", "dotnet tool install", "git clone"];

    private static readonly MetadataReference[] Libraries =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).Split('.')[0] is "System" or "Fusim")
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public Reader() => Copy(Repository.PathTo("scenarios"), "scenarios");

    public TempFolder Folder { get; } = new();

    /// <summary>Copies a folder of text files into the reader's own, under a name.</summary>
    public void Copy(string source, string name)
    {
        foreach (string file in Directory.EnumerateFiles(source, "*", SearchOption.AllDirectories))
            Folder.Write(Path.Combine(name, Path.GetRelativePath(source, file)), File.ReadAllText(file));
    }

    /// <summary>Runs one line of a shell block, which must end with status 0 unless its comment says "exits with N".</summary>
    /// <returns>What it printed; null if it is run elsewhere.</returns>
    public async Task<string?> Type(string line)
    {
        if (RunElsewhere.Any(command => line.StartsWith(command, StringComparison.Ordinal)))
            return null;
        var command = Command().Match(line);
        Assert.That(command.Success, $"No test knows how to run: {line}");
        var result = await Dotnet.Run(Folder.Path, [Dotnet.Fusim, .. SplitCommandLine(command.Groups["arguments"].Value)]);
        int expected = command.Groups["status"].Success ? int.Parse(command.Groups["status"].Value, CultureInfo.InvariantCulture) : 0;
        Assert.That(result.Status, Is.EqualTo(expected), $"{line}\n{result.Output}{result.Error}");
        return result.Output;
    }

    /// <summary>Compiles a whole program against the libraries' public surface, runs it, and returns what it printed.</summary>
    public async Task<string> Compile(string program, int expectedStatus = 0)
    {
        var options = new CSharpCompilationOptions(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable);
        var compilation = CSharpCompilation.Create(
            "Example", [CSharpSyntaxTree.ParseText(program), CSharpSyntaxTree.ParseText(ImplicitUsings)], Libraries, options);

        // It lies beside the libraries and borrows the command's settings, so that the runtime finds them.
        string path = Path.Combine(AppContext.BaseDirectory, $"Example-{Guid.NewGuid():N}.dll");
        try
        {
            Assert.That(compilation.Emit(path).Diagnostics.Where(found => found.Severity >= DiagnosticSeverity.Warning), Is.Empty, program);
            string settings = Path.ChangeExtension(Dotnet.Fusim, ".runtimeconfig.json");
            var result = await Dotnet.Run(Folder.Path, "exec", "--runtimeconfig", settings, path);
            Assert.That(result.Status, Is.EqualTo(expectedStatus), $"{program}\n{result.Output}{result.Error}");
            return result.Output;
        }
        finally
        {
            File.Delete(path);
        }
    }

    public void Dispose() => Folder.Dispose();

    [GeneratedRegex(@"^(fusim|dotnet run --project src/Fusim\.Cli --) (?<arguments>[^#]+)(#.*exits with (?<status>\d).*|#.*)?$")]
    private static partial Regex Command();
}
