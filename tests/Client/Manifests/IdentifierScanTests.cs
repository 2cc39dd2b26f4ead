using Biosweep.Application.Uploading.Identifiers;
using Biosweep.Studies.Manifests;

namespace Biosweep.Tests.Client.Manifests;

/// <summary>All names, dates and numbers here are synthetic.</summary>
public sealed class IdentifierScanTests
{
    [Theory]
    [InlineData("patient_name", "x|y", "names")]
    [InlineData("Prénom", "x|y", "names")]
    [InlineData("Nombre del paciente", "x|y", "names")]
    [InlineData("Фамилия", "x|y", "names")]
    [InlineData("患者姓名", "x|y", "names")]
    [InlineData("D.O.B.", "x|y", "birth dates")]
    [InlineData("Geburtsdatum", "x|y", "birth dates")]
    [InlineData("date de naissance", "x|y", "birth dates")]
    [InlineData("mrn", "1|2", "record numbers")]
    [InlineData("E-Mail", "x|y", "contact details")]
    [InlineData("note", "fine|ask a.b@example.org", "e-mail addresses")]
    [InlineData("d", "12.04.1961|x", "birth dates")]
    [InlineData("d", "3 März 1970|x", "birth dates")]
    [InlineData("d", "19610412|19700303", "birth dates")]
    [InlineData("who", "Zoltan Exampleton|QUXLEY, Ngozi", "names")]
    [InlineData("ref", "H00482913|943 000 5919", "record or telephone numbers")]
    [InlineData("file", "exports/JohnExample.edf|b.edf", "names")]
    [InlineData("file", "p1_1961-04-12.edf|b.edf", "birth dates")]
    [InlineData("file", "emg_00482913.edf|b.edf", "record numbers")]
    [InlineData("subject", "Zoltan Exampleton|s2", "names")]
    [InlineData("muscle_name", "Tibialis Anterior|Tibialis Anterior|Vastus Medialis", null)]
    [InlineData("microphone", "a|b", null)]
    [InlineData("birth_weight", "3100|2900", null)]
    [InlineData("samples", "10800000|21600000", null)]
    [InlineData("dx", "164889003|426783006", null)]
    [InlineData("recorded", "2025-01-31|2025-02-01", null)]
    [InlineData("gain", "0.00012345678|1234567.5", null)]
    [InlineData("file", "Left Biceps/max_20250131_101500.edf|emg_1738318500.csv|9f00482913ab77c1.wav", null)]
    public void What_looks_like_an_identifier_is_named_by_its_header_or_its_cells(string column, string cells, string? kind)
    {
        var rows = cells.Split('|').Select((cell, i) => new ManifestRow(
            "", column == "file" ? cell : $"r{i}.wav", "", column == "subject" ? cell : $"s{i}", null, null, null, null,
            column is "file" or "subject" ? [] : new Dictionary<string, string> { [ColumnSpelling.NameOf(column)] = cell }));

        var notices = IdentifierScan.Of([.. rows], _ => false).ToList();

        Assert.Equal(kind is null ? 0 : 1, notices.Count);
        Assert.All(notices, notice => Assert.Contains($" {kind}", notice.Message, StringComparison.Ordinal));
    }
}
