using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Biosweep.Tests.EndToEnd.Manual;

/// <summary>A page of the manual, named by its path in the repository.</summary>
internal sealed class Page(string name)
{
    private static readonly MarkdownPipeline GitHub =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private readonly MarkdownDocument _document = Markdown.Parse(File.ReadAllText(Repository.PathOf(name)), GitHub);

    public static IEnumerable<Page> All => Directory.GetFiles(Repository.PathOf("docs"), "*.md")
        .Select(path => $"docs/{Path.GetFileName(path)}")
        .Concat(["README.md", "CHANGELOG.md"])
        .Select(path => new Page(path));

    public string Name => name;

    public IEnumerable<string> Links => _document.Descendants<LinkInline>().Select(link => link.Url!);

    public IEnumerable<string?> Anchors => _document.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id);

    public IEnumerable<string> InlineCode => _document.Descendants<CodeInline>().Select(code => code.Content);

    public IEnumerable<string> Blocks(params string[] languages) => _document.Descendants<FencedCodeBlock>()
        .Where(block => languages.Contains(block.Info))
        .Select(block => block.Lines.ToString());

    /// <summary>The lines of those blocks, with continued ones joined.</summary>
    public IEnumerable<string> Lines(params string[] languages) => Blocks(languages).SelectMany(block =>
        block.Replace("\\\n", " ").Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
}
