using System.Reflection;
using PublicApiGenerator;

namespace Fusim.Manual.Tests;

/// <summary>The public surface is a promise: a change to it must be seen and accepted.</summary>
public class PublicApiTests
{
    private static readonly ApiGeneratorOptions Options = new() { IncludeAssemblyAttributes = false, TreatRecordsAsClasses = false };

    private static IEnumerable<string> Libraries() =>
        Directory.GetDirectories(Repository.PathTo("src"))
            .Select(folder => Path.GetFileName(folder)).Where(name => name != "Fusim.Cli").Order();

    [TestCaseSource(nameof(Libraries))]
    public Task The_public_api_is_the_accepted_one(string library) =>
        Snapshot.Match(Assembly.Load(library).GeneratePublicApi(Options), library);

    [TestCaseSource(nameof(Libraries))]
    public void One_using_gives_all_of_a_library(string library) =>
        Assert.That(Assembly.Load(library).GetExportedTypes().Where(type => type.Namespace != library), Is.Empty);
}
