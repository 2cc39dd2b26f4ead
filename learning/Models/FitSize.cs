namespace Biosweep.Learning.Models;

/// <summary>The numbers of training rows, test rows, columns and classes of a fit.</summary>
internal sealed record FitSize(double Train, double Test, double Columns, double Classes);
