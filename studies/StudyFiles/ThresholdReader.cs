namespace Biosweep.Studies.StudyFiles;

/// <summary>Reads <c>threshold</c>.</summary>
internal static class ThresholdReader
{
    public static ThresholdRule? Read(StudySection root)
    {
        if (!root.Has("threshold"))
        {
            return null;
        }

        var section = root.Child("threshold", StudyKeys.Threshold);
        if (section.Has("sensitivity") == section.Has("specificity"))
        {
            root.Refuse("threshold", "'threshold' needs either 'sensitivity' or 'specificity', such as { sensitivity: 0.9 }.");
            return null;
        }

        var rule = new ThresholdRule(section.Number("sensitivity"), section.Number("specificity"), section.Text("class"));
        return (rule.Sensitivity ?? rule.Specificity) is null ? null : rule;
    }
}
