using System.Text.RegularExpressions;

namespace Biosweep.Application.Fetching;

/// <summary>A database of WFDB records on PhysioNet.</summary>
/// <param name="Name">Its short name there.</param>
/// <param name="Title">Its full name.</param>
/// <param name="Records">How many records this version has.</param>
/// <param name="Credit">Whom to cite, besides PhysioNet.</param>
/// <param name="Columns">The manifest's columns after <c>file</c>.</param>
/// <param name="Describe">Those columns' cells, from a record's name and the text of its header.</param>
internal sealed partial record PublicDatabase(
    string Name,
    string Title,
    int Records,
    string Credit,
    IReadOnlyList<string> Columns,
    Func<string, string, string[]> Describe)
{
    public static IReadOnlyList<PublicDatabase> All { get; } =
    [
        new(
            "mitdb", "MIT-BIH Arrhythmia Database", 48,
            "Moody GB, Mark RG. The impact of the MIT-BIH Arrhythmia Database. IEEE Eng Med Biol 20(3):45-50, 2001. "
            + "doi:10.13026/C2F305",
            ["subject", "set"], (record, _) => [record, InterPatientSet(record)])
        {
            Caveat = "The column 'set' is the usual inter-patient division (de Chazal et al. 2004). As there, "
                + "records 201 and 202 count as two subjects, though they come from one person.",
        },
        new(
            "svdb", "MIT-BIH Supraventricular Arrhythmia Database", 78,
            "Greenwald SD. Improved detection and classification of arrhythmias in noise-corrupted electrocardiograms using "
            + "contextual information. PhD thesis, Harvard-MIT Division of Health Sciences and Technology, 1990. "
            + "doi:10.13026/C2V30W",
            ["subject"], (record, _) => [record]),
        new(
            "incartdb", "St Petersburg INCART 12-lead Arrhythmia Database", 75,
            "St Petersburg Institute of Cardiological Technics. 12-lead Arrhythmia Database. PhysioNet, 2008. "
            + "doi:10.13026/C2V88N",
            ["subject"], (record, header) => [Patient(record, header)])
        {
            Caveat = "Several records come from one patient, so the subjects are the patients that the headers name.",
        },
        new(
            "emgdb", "Examples of Electromyograms", 3,
            "Rutkove S (contributor). Examples of Electromyograms. PhysioNet, version 1.0.0.",
            ["subject", "label"], (record, _) => [record, record[(record.IndexOf('_') + 1)..]])
        {
            Caveat = "Each class is one person: enough to try 'inspect' and 'features', but not to measure accuracy.",
        },
    ];

    public string Version { get; init; } = "1.0.0";

    /// <summary>What a user should know before trusting a result on it.</summary>
    public string? Caveat { get; init; }

    public IReadOnlyList<string> Citation =>
    [
        $"{Title} {Version}, from PhysioNet, under the Open Data Commons Attribution License 1.0. Please cite:",
        $"- {Credit}",
        "- Goldberger AL et al. PhysioBank, PhysioToolkit, and PhysioNet. Circulation 101(23):e215-e220, 2000.",
    ];

    private static string InterPatientSet(string record) => record switch
    {
        "101" or "106" or "108" or "109" or "112" or "114" or "115" or "116" or "118" or "119" or "122" or "124"
            or "201" or "203" or "205" or "207" or "208" or "209" or "215" or "220" or "223" or "230" => "DS1",
        "100" or "103" or "105" or "111" or "113" or "117" or "121" or "123" or "200" or "202" or "210" or "212"
            or "213" or "214" or "219" or "221" or "222" or "228" or "231" or "232" or "233" or "234" => "DS2",
        "102" or "104" or "107" or "217" => "paced",
        _ => throw new FetchException($"Record {record} is not one of the database's own. Check the base URL."),
    };

    private static string Patient(string record, string header) =>
        PatientComment().Match(header) is { Success: true } match
            ? $"patient-{match.Groups[1].Value.PadLeft(2, '0')}"
            : throw new FetchException(
                $"{record}.hea names no patient, and guessing one could put a person on both sides of a split.");

    [GeneratedRegex(
        @"^#\s*patient\s+([0-9]+)\s*$", RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PatientComment();
}
