using Biosweep.Learning;
using static Biosweep.Tests.Learning.Models.Tables;

namespace Biosweep.Tests.Learning.Models;

public sealed class LdaTests
{
    private static readonly Matrix Test = Noise(40, 5, seed: 2);

    /// <summary>The posteriors are those of scikit-learn 1.2.1's lsqr solver, after its StandardScaler.</summary>
    [Theory]
    [InlineData("lda", 0.138043, 0.656342, 0.205615, 0.752016, 0.021302, 0.226682)]
    [InlineData("lda shrinkage=0", 0.138004, 0.656369, 0.205627, 0.752121, 0.021296, 0.226582)]
    [InlineData("lda shrinkage=0.3 weights=balanced", 0.082738, 0.608126, 0.309137, 0.527502, 0.020834, 0.451664)]
    public void It_agrees_with_scikit_learn(string trial, params double[] posteriors) =>
        AssertClose(posteriors, Fit(trial, Lattice.Training).Score(Lattice.Test).Values.ToArray(), 1e-6);

    [Theory]
    [InlineData(0.1)]
    [InlineData(1.234567e40)]
    public void Without_shrinkage_repeated_and_constant_columns_change_nothing(double constant)
    {
        var training = Blobs([130, 71, 1], columns: 5, gap: 2);

        var singular = Fit("lda shrinkage=0", training with { Rows = Widen(training.Rows) }).Score(Widen(Test));

        AssertClose(Fit("lda shrinkage=0", training).Score(Test).Values.ToArray(), singular.Values.ToArray(), 1e-6);

        Matrix Widen(Matrix rows) => Matrix.Join([rows, rows, new Matrix(rows.Rows, 3).Select(_ => constant)]);
    }

    [Fact]
    public void A_column_that_varies_only_between_classes_decides() => AssertClose(
        [1, 0, 0, 1],
        Fit("lda shrinkage=0", Labelled(Rows([0, 1], [0, 2], [1, 3], [1, 4]), 0, 0, 1, 1))
            .Score(Rows([0, 9], [1, -9])).Values.ToArray());

    [Fact]
    public void With_one_row_in_each_class_the_nearest_wins()
    {
        var training = Blobs([1, 1, 1], columns: 5, gap: 1);

        AssertClose(Fit("knn k=1", training).Score(Test).Values.ToArray(), Fit("lda", training).Score(Test).Values.ToArray());
    }

    [Fact]
    public void Too_many_columns_are_refused_with_advice() => Assert.StartsWith(
        "lda takes at most 4096 columns, but there are 4097. Use fewer",
        Assert.Throws<ArgumentException>(() => Fit("lda", Blobs([2, 2], columns: 4097, gap: 1))).Message,
        StringComparison.Ordinal);
}
