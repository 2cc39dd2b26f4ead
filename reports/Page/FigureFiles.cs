using Biosweep.Studies.Text;

namespace Biosweep.Reports.Page;

/// <summary>A report's figures as files: a drawing and a table for each, numbered as on the page, and their captions.</summary>
internal static class FigureFiles
{
    public const string Captions = "captions.csv";

    public static List<NamedFile> Of(IReadOnlyList<Figure> figures)
    {
        // A caption holds the labels that qualify a figure, so it must not stay behind.
        var captions = new FlatTable<int>(Enumerable.Range(0, figures.Count));
        captions.Whole("figure", i => i + 1);
        captions.Text("file", i => $"{NameOf(i)}.svg");
        captions.Text("title", i => figures[i].Title);
        captions.Text("caption", i => figures[i].Caption);
        return
        [
            .. figures.SelectMany(IEnumerable<NamedFile> (figure, i) =>
                [NamedFile.OfText($"{NameOf(i)}.svg", OnPaper(figure.Svg)), NamedFile.OfCsv($"{NameOf(i)}.csv", figure.Data)]),
            NamedFile.OfCsv(Captions, captions.Write),
        ];

        string NameOf(int i) => Sentence.Of($"figure-{i + 1:00}-{figures[i].Name}");
    }

    private static string OnPaper(string svg) => "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        + svg.Insert(svg.IndexOf('>', StringComparison.Ordinal) + 1, "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>");
}
