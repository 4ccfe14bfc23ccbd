using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Fusim.Manual.Tests;

/// <summary>Follows the relative links of the README, the manual and the results.</summary>
public class LinkTests
{
    private static readonly MarkdownPipeline GitHub = new MarkdownPipelineBuilder()
        .UsePipeTables().UsePreciseSourceLocation().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private static readonly string Readme = Repository.PathTo("README.md");

    private static readonly Dictionary<string, MarkdownDocument> Pages = PagesIn("docs").Concat(PagesIn("results")).Append(Readme)
        .ToDictionary(path => path, path => Markdown.Parse(File.ReadAllText(path), GitHub));

    [Test]
    public void Every_link_leads_to_a_file_and_every_anchor_to_a_heading()
    {
        string[] broken =
        [
            .. from page in Pages.Keys
               from link in LinksOf(page)
               where !Resolves(link)
               select $"{Path.GetRelativePath(Repository.Root, page)}, line {link.Line}: {link.Url}",
        ];
        Assert.That(broken, Is.Empty, string.Join('\n', broken));
    }

    [Test]
    public void The_README_leads_to_every_page()
    {
        HashSet<string> reached = [Readme];
        var unread = new Queue<string>(reached);
        while (unread.TryDequeue(out string? page))
        {
            foreach (var link in LinksOf(page))
            {
                if (Pages.ContainsKey(link.File) && reached.Add(link.File))
                    unread.Enqueue(link.File);
            }
        }

        Assert.That(Pages.Keys.Except(reached), Is.Empty);
    }

    private static string[] PagesIn(string folder) => Directory.GetFiles(Repository.PathTo(folder), "*.md", SearchOption.AllDirectories);

    private static IEnumerable<Link> LinksOf(string page) =>
        from link in Pages[page].Descendants<LinkInline>()
        let url = link.Url ?? ""
        where !url.Contains("://", StringComparison.Ordinal)
        let parts = url.Split('#', 2)
        let file = parts[0] == "" ? page : Path.GetFullPath(parts[0], Path.GetDirectoryName(page)!)
        select new Link(url, link.Line + 1, file, parts.ElementAtOrDefault(1));

    private static bool Resolves(Link link) => link.Anchor is null
        ? Path.Exists(link.File)
        : Pages.TryGetValue(link.File, out var target)
            && target.Descendants<HeadingBlock>().Any(heading => heading.GetAttributes().Id == link.Anchor);

    private sealed record Link(string Url, int Line, string File, string? Anchor);
}
