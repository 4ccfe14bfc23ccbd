using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Fusim.Manual.Tests;

/// <summary>Holds the tracker's source to docs/architecture.md: the order of its folders, and which of them may write what.</summary>
public class TrackerLayerTests
{
    private static readonly string Root = Repository.PathTo("src", "Fusim.Fusion");

    // From the bottom up. The last is the project's own folder.
    private static readonly string[] Layers =
    [
        "Basics", "Numerics", "Sensing", "Settings", "Motion", "Filtering", "Tracks", "Measuring", "Association", "Updating",
        "Management", "Estimation", "Consistency", "Ego", "Health", "Reporting", "Pipeline", "",
    ];

    private static readonly Lazy<Use[]> Uses = new(FindUses);

    [Test]
    public void A_folder_uses_only_those_below_it()
    {
        Assert.That(Uses.Value.Select(use => use.Folder).Distinct(), Is.EquivalentTo(Layers));
        Assert.That(Uses.Value.Where(use => Layers.IndexOf(use.Declared) > Layers.IndexOf(use.Folder)).Distinct(), Is.Empty);
    }

    // A type alone stands for all of its members.
    [TestCase("Measuring", "Measurement.Values Measurement.Variances Measurement.Covariance")]
    [TestCase("Association", "Pair Associations")]
    [TestCase("Updating", "State Covariance Gaussian Bundle ShapeMemory")]
    [TestCase("Management", "TrackRecord.Existence TrackRecord.Confirmed TrackRecord.Dormant TrackRecord.Dead TrackRecord.Id")]
    [TestCase("Estimation", "SensorEstimate")]
    [TestCase("Health", "Fault Verdict SensorHealth")]
    public void One_stage_writes(string owner, string quantities)
    {
        string[] names = quantities.Split(' ');
        Use[] writes = [.. Uses.Value.Where(use => use.Writes && names.Any(name => use.Member == name || use.Type == name))];

        // The folders up to the bank are tools, which act only for the stage that calls them.
        Assert.That(writes.Select(use => use.Folder), Does.Contain(owner));
        Assert.That(writes.Where(use => use.Folder != owner && Layers.IndexOf(use.Folder) > Layers.IndexOf("Tracks")), Is.Empty);
    }

    private static Use[] FindUses()
    {
        SyntaxTree[] trees = [.. Directory.GetFiles(Root, "*.cs", SearchOption.AllDirectories)
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path))];
        SyntaxTree implied = CSharpSyntaxTree.ParseText(
            "global using System; global using System.Collections.Generic; global using System.Linq;");
        var libraries = Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System.*.dll")
            .Where(path => !path.Contains("Native", StringComparison.Ordinal)).Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create("Layers", [.. trees, implied], libraries, new(OutputKind.DynamicallyLinkedLibrary));
        return [.. trees.SelectMany(tree => UsesIn(tree, compilation.GetSemanticModel(tree)))];
    }

    private static IEnumerable<Use> UsesIn(SyntaxTree tree, SemanticModel model) =>
        from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
        let symbol = model.GetSymbolInfo(name).Symbol
        where symbol is INamedTypeSymbol or IFieldSymbol or IPropertySymbol or IMethodSymbol
            && symbol.ContainingType?.IsTupleType != true && symbol.Locations is [{ IsInSource: true }, ..]
        let type = symbol.ContainingType?.Name ?? symbol.Name
        select new Use(
            FolderOf(tree), Path.GetFileName(tree.FilePath), FolderOf(symbol.Locations[0].SourceTree!), type, $"{type}.{symbol.Name}",
            symbol is IFieldSymbol or IPropertySymbol && IsWritten(name));

    // Whether the name ends the target of an assignment, perhaps through an index, a lane or a tuple.
    private static bool IsWritten(SyntaxNode node) => node.Parent switch
    {
        AssignmentExpressionSyntax assignment => assignment.Left == node && assignment.Parent is not InitializerExpressionSyntax,
        PostfixUnaryExpressionSyntax or PrefixUnaryExpressionSyntax =>
            node.Parent.ChildTokens().Any(token => token.IsKind(SyntaxKind.PlusPlusToken) || token.IsKind(SyntaxKind.MinusMinusToken)),
        MemberAccessExpressionSyntax access => access.Name == node && IsWritten(access),
        ElementAccessExpressionSyntax or TupleExpressionSyntax => IsWritten(node.Parent),
        ArgumentSyntax { Parent: TupleExpressionSyntax tuple } => IsWritten(tuple),
        ArgumentSyntax { Parent.Parent: InvocationExpressionSyntax call } => call.Expression.ToString() == "At" && IsWritten(call),
        _ => false,
    };

    private static string FolderOf(SyntaxTree tree) => Path.GetDirectoryName(Path.GetRelativePath(Root, tree.FilePath))!;

    private sealed record Use(string Folder, string File, string Declared, string Type, string Member, bool Writes);
}
