namespace Biosweep.Tests.Signals.Formats.Text;

/// <summary>Synthetic files laid out as devices export them: 40 rows of waves 0 and 1.</summary>
internal abstract class DeviceExports : TextTest
{
    /// <summary>Stands wherever a device writes who was recorded.</summary>
    public const string Person = "Surname";

    public static Dictionary<string, (string Text, string[] Outline)> All { get; } = new()
    {
        ["Biometrics"] = (
            $"File Name: {Person}.log\nChannel 4: 'Recto', 40 values, engineering units: mV, no filters.\n"
            + "Channel 5: 'FX', 2 values, engineering units: deg, no filters, extrapolated from 50 to 1000 samples per second.\n"
            + "Digitals combined (a=1, b=2): 40 values, .\n\n" + Rows(40, i => $"{Wave(i)}\t{Wave(i, 1)}\t31") + "\t\t\n",
            ["Recto|mV||40", "FX|deg||40"]),
        ["Biopac"] = (
            $"{Person}.acq\n0.5 msec/sample\n2 channels\nEMG, left\nmV\nForce\nkg\nmin\tCH1\tCH2\t\n\t900\t900\t\n"
            + Rows(40, i => $"{i / 120_000.0:0.####}\t{Wave(i)}\t{Wave(i, 1)}\t"),
            ["EMG, left|mV|2000|40", "Force|kg|2000|40"]),
        ["Biopac with commas and no time"] = (
            $"{Person}.acq\n2 msec/sample\n2 channels\nECG\nmV\nEMG\nVolts\nCH1,CH40,\n40,40,\n"
            + Rows(40, i => $"{Wave(i)},{Wave(i, 1)},"),
            ["ECG|mV|500|40", "EMG|Volts|500|40"]),
        ["Biopac with counts in words"] = (
            $"{Person}.acq\nRecording on: 2020-01-02 10:00:00.000\n1 msec/sample\n2 channels\nECG\nmV\nEMG\nmV\n"
            + "milliSec,CH1,CH2,\n,40 samples,40 samples,\n" + Rows(40, i => $"{i},{Wave(i)},{Wave(i, 1)},"),
            ["ECG|mV|1000|40", "EMG|mV|1000|40"]),
        ["BioSPPy"] = (
            "# Simple Text Format\n# Sampling Rate (Hz):= 1000.00\n# Labels:= EMG\tECG\n"
                + Rows(40, i => $"{Wave(i)}\t{Wave(i, 1)}"),
            ["EMG||1000|40", "ECG||1000|40"]),
        ["Delsys EMGworks"] = (
            "Label: S 1: EMG 1 Sampling frequency: 2.000000e+003 Number of points: 999 start: 0 Unit: V Domain Unit: s\n"
            + "Label: S 1: ACC.X 1 Sampling frequency: 5.000000e+002 Number of points: 99 start: 0 Unit: g Domain Unit: s\n\n"
            + "X[s],\"S 1: EMG 1\",X[s],\"S 1: ACC.X 1\"\n"
            + Rows(40, i => $"{i / 2000.0},{Wave(i)},{(i < 10 ? i / 500.0 : null)},{(i < 10 ? Wave(i, 1) : null)}"),
            ["S 1: EMG 1|V|2000|40", "S 1: ACC.X 1|g|500|10"]),
        ["Delsys padded with zeros"] = (
            "X [s],EMG 1 [V],X [s],Acc 1.X [g]\n"
            + Rows(40, i => $"{i / 2000.0},{Wave(i)},{(i < 10 ? i / 500.0 : 0)},{(i < 10 ? Wave(i, 1) : 0)}"),
            ["EMG 1|V|2000|40", "Acc 1.X|g|500|10"]),
        ["Delsys Trigno Discover"] = (
            "Application:, Trigno Discover (2.1)\nDate/Time:, 1/2/2020 10:00:00 AM\nCollection Length (seconds):, 0.02\n"
            + "Left (11), , Right (12)\nsensor mode: 40, , sensor mode: 40\n"
            + "EMG 1 Time Series (s), EMG 1 (mV), EMG 1 Time Series (s), EMG 1 (mV)\n, 2000 Hz, , 1000 Hz\n"
            + ", 0.0005 s, , 0.001 s, , Type, Name, Time (s)\n"
            + Rows(40, i => $"{i / 2000.0}, {Wave(i)}, {i / 1000.0}, {Wave(i, 1)}, {(i < 2 ? ", General, E1, 0.5" : "")}"),
            ["Left (11): EMG 1|mV|2000|40", "Right (12): EMG 1|mV|1000|40"]),
        ["LabChart"] = (
            "Interval=\t500 µs\nTimeFormat=\tStartOfBlock\nChannelTitle=\tBiceps\tFlow\nRange=\t2.000 mV\t10.00 V\n"
            + "UnitName=\t*\tL/s\nTopValue=\t*\t1.5\nBottomValue=\t*\t-1.5\n"
            + Rows(40, i => $"{i / 2000.0}\t{Wave(i)}\t{Wave(i, 1)}"),
            ["Biceps|mV|2000|40", "Flow|L/s|2000|40"]),
        ["LabChart with no time"] = (
            "Interval=\t1 ms\nChannelTitle=\tBiceps\tFlow\nRange=\t2.000 mV\t10.00 V\n"
                + Rows(40, i => $"{Wave(i)}\t{Wave(i, 1)}"),
            ["Biceps|mV|1000|40", "Flow|V|1000|40"]),
        ["LabChart with decimal commas"] = (
            ("Interval=\t0.001 s\nChannelTitle=\tA\tB\nRange=\t2.000 mV\t10.00 V\n"
            + Rows(40, i => $"{i / 1000.0}\t{Wave(i)}\t{Wave(i, 1)}")).Replace('.', ','),
            ["A|mV|1000|40", "B|V|1000|40"]),
        ["LabVIEW"] = (
            $"LabVIEW Measurement\t\nWriter_Version\t2\nOperator\t{Person}\n***End_of_Header***\t\n\t\nChannels\t2\t\t\n"
            + "Samples\t40\t40\t\nY_Unit_Label\tVolts\tg\t\nX0\t0.0E+0\t0.0E+0\t\nDelta_X\t0.002\t0.002\t\n"
            + "***End_of_Header***\t\t\t\n"
            + "X_Value\tF\tm_1\tComment\n" + Rows(40, i => $"\t{Wave(i)}\t{Wave(i, 1)}{(i == 5 ? "\tmoved" : "")}"),
            ["F|Volts|500|40", "m_1|g|500|40"]),
        ["LabVIEW with a time for each channel"] = (
            "LabVIEW Measurement,\n***End_of_Header***,\n,\nChannels,2,,,\nY_Unit_Label,Volts,,g,\nDelta_X,0.002,,0.004,\n"
            + "***End_of_Header***,,,,\nX_Value,F,X_Value,m_1,Comment\n"
            + Rows(40, i => $"{i * 0.002:F6},{Wave(i)},{i * 0.004:F6},{Wave(i, 1)}"),
            ["F|Volts|500|40", "m_1|g|250|40"]),
        ["Noraxon"] = (
            $"\"type\";\"frequency\";\"count\";\"last_name\";\"born\"\n"
            + $"\"record\";\"2000.4\";\"999\";\"{Person}\";\"1970-01-02\"\n\n"
            + "\"time\";\"Activity\";\"Marker\";\"BICEPS LT (uV)\";\"BICEPS RT (uV)\"\n"
            + Rows(40, i => $"{i / 2000.4:F5};{(i == 0 ? "\"Walk\"" : "")};{(i == 35 ? "\"Go\"" : "")};{Wave(i)};{Wave(i, 1)}")
                .Replace('.', ','),
            ["BICEPS LT|uV|2000.4|40", "BICEPS RT|uV|2000.4|40"]),
        ["Noraxon with keys"] = (
            $"Name\t{Person}\nFrequency\t1500\nDate\t02.01.2020 10:00\n\n\"Time,s\"\t\"LT TIB.ANT.,uV\"\t\"RT TIB.ANT.,uV\"\n"
            + Rows(40, i => $"{i / 1500.0:F5}\t{Wave(i)}\t{Wave(i, 1)}"),
            ["LT TIB.ANT.|uV|1500|40", "RT TIB.ANT.|uV|1500|40"]),
        ["OpenBCI"] = (
            "%OpenBCI Raw EXG Data\n%Number of channels = 2\n%Sample Rate = 250 Hz\n"
            + "Sample Index, EXG Channel 0, EXG Channel 1, Timestamp, Timestamp (Formatted)\n"
            + Rows(40, i => $"{i % 16}.0, {Wave(i)}, {Wave(i, 1)}, {1.6e9 + (i / 8 * 0.03):E12}, 10:00:00.{i / 8 * 30:000}"),
            ["EXG Channel 0||250|40", "EXG Channel 1||250|40"]),
        ["OpenBCI with no headings"] = (
            "%OpenBCI Raw EEG Data\n%\n%Sample Rate = 200.0 Hz\n%First Column = SampleIndex\n%Last Column = Timestamp\n"
            + Rows(40, i => $"{i / 2}, {Wave(i)}, {Wave(i, 1)}, 10:00:00.{i / 8 * 30:000}, {1_600_000_000_000 + (i / 8 * 30)}"),
            ["||200|40", "||200|40"]),
        ["OpenBCI with decimal commas"] = (
            "%OpenBCI Raw EEG Data\n%Sample Rate = 250.0 Hz\n"
                + Rows(40, i => $"{i}, {Wave(i):F3}, {Wave(i, 1):F3}").Replace('.', ','),
            ["||250|40", "||250|40"]),
        ["OpenSignals with two devices"] = (
            "# OpenSignals Text File Format\n"
            + """# {"b": {"position": 1, "sampling rate": 100, "column": ["nSeq", "DI", "CH2"]}, """
            + $$$"""
            "a": {"position": 0, "comments": "{{{Person}}}", "sampling rate": 100, "column": ["nSeq", "I1", "A1"]}}
            """
            + "\n# EndOfHeader\n" + Rows(40, i => $"{i % 16}\t1\t{Wave(i)}\t{i}\t0\t{Wave(i, 1)}\t"),
            ["A1||100|40", "CH2||100|40"]),
        ["PhysioNet"] = (
            "'Elapsed time','MLII','V5'\n'hh:mm:ss.mmm','mV','mV'\n"
                + Rows(40, i => $"'0:00.{i * 4:000}',{Wave(i)},{Wave(i, 1)}"),
            ["MLII|mV|250|40", "V5|mV|250|40"]),
        ["Shimmer"] = (
            "\"sep=\t\"\nS_Timestamp_Unix_CAL\tS_EMG_CH1_CAL\tS_EMG_CH2_CAL\t\nms\tmV\tmV\t\n"
            + Rows(40, i => $"{1.6e12 + (i * 1000 / 512.0):E16}\t{Wave(i)}\t{Wave(i, 1)}\t"),
            ["S_EMG_CH1_CAL|mV|512|40", "S_EMG_CH2_CAL|mV|512|40"]),
        ["Shimmer with four rows of headings"] = (
            "Unit1,Unit1,Unit1\nTimestamp,EMG CH1,EMG CH2\nCAL,CAL,CAL\nmSecs,mVolts,mVolts\n"
            + Rows(40, i => $"{i * 1000 / 512.0},{Wave(i)},{Wave(i, 1)}"),
            ["EMG CH1|mVolts|512|40", "EMG CH2|mVolts|512|40"]),
        ["Vicon"] = (
            $"Events\n100\nSubject,Context,Name,Time (s),Description\n{Person},Left,Foot Strike,1.5,Heel down\n\n"
            + "Devices\n2000\n,,EMG - Voltage,\nFrame,Sub Frame,1,2\n,,V,V\n"
            + Rows(40, i => $"{1 + (i / 20)},{i % 20},{Wave(i)},{Wave(i, 1)}")
            + $"\nTrajectories\n100\n,,{Person}:LASI,,\nFrame,Sub Frame,X,Y,Z\n,,mm,mm,mm\n"
            + Rows(2, i => $"{i + 1},0,1.5,2.5,3.5"),
            ["1|V|2000|40", "2|V|2000|40"]),
        ["A watch"] = (
            $"Name,{Person}\nDate of Birth,\"Jan 2, 1970\"\nSample Rate,512 hertz\n,\nLead,Lead I\nUnit,µV\n,\n"
                + Rows(40, i => $"{Wave(i)}"),
            ["|µV|512|40"]),
        ["NumPy"] = (
            "# time emg force\n" + Rows(40, i => $"{i / 1000.0:e18} {Wave(i):e18} {Wave(i, 1):e18}"),
            ["emg||1000|40", "force||1000|40"]),
        ["pandas"] = (",0,1\n" + Rows(40, i => $"{i},{Wave(i)},{Wave(i, 1)}"), ["0|||40", "1|||40"]),
        ["R"] = ("\"a\" \"b\"\n" + Rows(40, i => $"\"{i + 1}\" {Wave(i)} {Wave(i, 1)}"), ["a|||40", "b|||40"]),
        ["Aligned columns"] = (
            "  Time (ms)   Left biceps (mV)   Right biceps (mV)\n"
                + Rows(40, i => $"{i * 0.5,11:F1}{Wave(i),19}{Wave(i, 1),20} "),
            ["Left biceps|mV|2000|40", "Right biceps|mV|2000|40"]),
    };
}
