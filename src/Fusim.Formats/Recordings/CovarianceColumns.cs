using Fusim.Formats.Csv;
using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>The covariance of a detection's position, in square metres.</summary>
internal sealed class CovarianceColumns(RowReader csv)
{
    public static readonly string[] Names = ["var_x", "cov_xy", "var_y"];

    private readonly CsvColumn varX = csv.Column(Names[0]), covXY = csv.Column(Names[1]), varY = csv.Column(Names[2]);

    public static void Write(RowWriter csv, PositionCovariance? covariance) =>
        csv.Add(covariance?.VarX).Add(covariance?.CovXY).Add(covariance?.VarY);

    /// <summary>The current row's covariance; null if its cells are empty, or all zero as ROS writes an unknown one.</summary>
    public PositionCovariance? Read()
    {
        if (csv.IsEmpty(varX) && csv.IsEmpty(covXY) && csv.IsEmpty(varY))
            return null;
        if (!varX.Present || !varY.Present)
            throw csv.Lacks(Names[varX.Present ? 2 : 0], "A covariance needs var_x and var_y");
        var (xx, xy, yy) = (csv.Number(varX), csv.OptionalNumber(covXY) ?? 0, csv.Number(varY));
        if (xx == 0 && xy == 0 && yy == 0)
            return null;
        return PositionCovariance.IsValid(xx, xy, yy)
            ? new PositionCovariance(xx, xy, yy)
            : throw csv.BadRow("var_x, cov_xy and var_y are not a covariance: the variances must be above zero, and their product " +
                "more than cov_xy squared (an unknown covariance is three empty cells)");
    }
}
