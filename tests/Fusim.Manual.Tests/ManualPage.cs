using Markdig;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Fusim.Manual.Tests;

/// <summary>A fenced block of a Markdown page.</summary>
/// <param name="Language">The word after the fence.</param>
/// <param name="Text">What is inside.</param>
/// <param name="Line">Where it starts, from 1.</param>
/// <param name="SaveAs">The file's name, where the paragraph before ends in "as `NAME`:".</param>
internal sealed record CodeBlock(string Language, string Text, int Line, string? SaveAs);

/// <summary>Reads the code out of a page of the manual.</summary>
internal static class ManualPage
{
    public static List<CodeBlock> Blocks(string page)
    {
        var document = Markdown.Parse(File.ReadAllText(Repository.PathTo(page)));
        return
        [
            .. document.Descendants<FencedCodeBlock>().Select(block =>
                new CodeBlock(block.Info ?? "", block.Lines.ToString(), block.Line + 1, NameBefore(block))),
        ];
    }

    private static string? NameBefore(Block block)
    {
        var before = block.Parent!.ElementAtOrDefault(block.Parent!.IndexOf(block) - 1) as ParagraphBlock;
        return before?.Inline?.ToArray() is [.., LiteralInline words, CodeInline name, LiteralInline colon]
            && words.ToString().EndsWith("as ", StringComparison.Ordinal) && colon.ToString() == ":" ? name.Content : null;
    }
}
