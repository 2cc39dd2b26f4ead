using System.Text;
using Parquet;
using Parquet.Schema;
using PureHDF;

namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>Writes <see cref="TwoLeads"/> in the formats that take only a few lines.</summary>
internal static class LabWriter
{
    public static byte[] Ishne(long stated = TwoLeads.Length, long[]? counts = null) => new Bytes().Text("ISHNE1.0").Whole(2, 0)
        .Whole(4, 30, stated, 522, 552).Whole(2, 1).Text(Planted.All, 128, '\0').Whole(2, 2, 5, 6).Pad(206).Whole(2, 2000, 2000)
        .Pad(272).Whole(2, 500).Pad(522).Text(Planted.All, 30).Whole(2, counts ?? TwoLeads.Interleaved);

    /// <summary>The settings go in the header's common section, and may open others.</summary>
    public static Specimen BrainVision(string settings, byte[] data) => new(
        ("r.vhdr", Encoding.Latin1.GetBytes($"""
            Brain Vision Data Exchange Header File Version 1.0
            ; {Planted.All}
            [Common Infos]
            DataFile={Planted.Name}.eeg
            MarkerFile=r.vmrk
            NumberOfChannels=2
            SamplingInterval=2000
            {settings}
            [Channel Infos]
            Ch1=I,,2,µV
            Ch2=II,,2
            [Comment]
            Ch1={Planted.All}
            """)),
        ("r.eeg", data),
        ("r.vmrk", Encoding.UTF8.GetBytes($"""
            Brain Vision Data Exchange Marker File, Version 1.0
            [Marker Infos]
            Mk1=New Segment,,1,1,0,{Planted.Birth}101500000000
            Mk2=Stimulus,S  1,6,1,0
            Mk3=New Segment,,21,1,0
            Mk4=Comment,open\1 slowly,26,10,0
            """)));

    public static byte[] OpenSignals(object rate, string inputs = "raw")
    {
        var raw = new H5Group { ["nSeq"] = new ushort[TwoLeads.Length] };
        foreach (var (name, counts) in TwoLeads.Named)
        {
            var values = Array.ConvertAll(counts, count => (int)(2 * count));
            raw[name == "I" ? "channel_2" : "channel_10"] = new H5Dataset(values, fileDims: [TwoLeads.Length, 1])
            {
                Attributes = { ["label"] = name },
            };
        }

        var device = new H5Group { [inputs] = raw, Attributes = { ["sampling rate"] = rate, ["comments"] = Planted.All } };
        using var stream = new MemoryStream();
        new H5File { [Planted.Number] = device }.Write(stream);
        return stream.ToArray();
    }

    /// <summary>The fields of EEG. <paramref name="data"/> is a file's name, or null for samples within the set.</summary>
    public static (string, object)[] Eeglab(string? data = null, int trials = 1) =>
    [
        ("setname", Planted.All), ("nbchan", 2.0), ("pnts", (double)TwoLeads.Length / trials), ("trials", (double)trials),
        ("srate", 500.0), ("times", MatArray.Column([.. Enumerable.Range(0, TwoLeads.Length).Select(i => 2.0 * i)])),
        ("data", data ?? (object)new MatArray(
            [2, TwoLeads.Length / trials, trials], TwoLeads.Microvolts(TwoLeads.Interleaved), "f4")),
        ("chanlocs", new (string, object)[][] { [("labels", "I")], [("labels", "II")] }),
        ("event", new (string, object)[][]
        {
            [("type", 7.0), ("latency", 6.0), ("duration", 10.0)],
            [("type", "boundary"), ("latency", 30.5), ("duration", 99.0)],
            [("type", "rest"), ("latency", 36.0), ("duration", "")],
        }),
    ];

    /// <summary>A data frame in two groups of rows, with a null in its third lead.</summary>
    public static async Task<byte[]> Parquet(CompressionMethod compression)
    {
        DataField[] fields =
        [
            new DataField<double>("time_s"), new DataField<short>("I"), new DataField<float>("II"), new DataField<int?>("V1"),
            new DataField<long>("patient_id"), new DataField<string>("who"),
        ];
        using var stream = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new(fields), stream, new() { CompressionMethod = compression }))
        {
            writer.CustomMetadata = new Dictionary<string, string> { ["patient"] = Planted.All };
            foreach (var rows in Enumerable.Range(0, TwoLeads.Length).Chunk(25))
            {
                using var group = writer.CreateRowGroup();
                await group.WriteAsync<double>(fields[0], Array.ConvertAll(rows, i => i / 500.0));
                await group.WriteAsync<short>(fields[1], Array.ConvertAll(rows, i => (short)(2 * TwoLeads.One[i])));
                await group.WriteAsync<float>(fields[2], Array.ConvertAll(rows, i => 2f * TwoLeads.Two[i]));
                await group.WriteAsync<int>(fields[3], Array.ConvertAll(rows, i => i == 3 ? null : (int?)TwoLeads.Two[i]));
                await group.WriteAsync<long>(fields[4], Array.ConvertAll(rows, _ => 7731905L));
                await group.WriteAsync(fields[5], Array.ConvertAll(rows, _ => Planted.Number));
            }
        }

        return stream.ToArray();
    }
}
