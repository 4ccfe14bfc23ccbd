using Fusim.Formats.Csv;
using Fusim.Fusion;
using MathNet.Numerics.LinearAlgebra;

namespace Fusim.Formats.Kitti;

/// <summary>A KITTI calibration file, in either spelling of its keys, with or without colons.</summary>
internal sealed class KittiCalibration
{
    private static readonly Key Projection = new(4, "P2"), Rectification = new(3, "R0_rect", "R_rect");
    private static readonly Key LidarToCamera = new(4, "Tr_velo_to_cam", "Tr_velo_cam"),
        ImuToLidar = new(4, "Tr_imu_to_velo", "Tr_imu_velo");

    private readonly Dictionary<Key, Matrix<double>> matrices = [];
    private readonly string path;

    public KittiCalibration(string path)
    {
        this.path = path;
        using var csv = CsvReader.OpenHeaderless(path);
        foreach (var (key, matrix) in csv.Rows(() => ReadRow(csv)))
        {
            if (key is not null && !matrices.TryAdd(key, matrix!))
                throw csv.Error($"{key.Names[0]} is given twice. Keep the calibration of one sequence.");
        }

        var p = Get(Projection, "It projects the camera frame into the image");
        if (!(p[0, 0] >= 1 && p[1, 1] >= 1) || Math.Abs(p[2, 2] - 1) > 1e-6)
            throw new InputException(path, "P2 is not a camera's projection. Its rows are 'fx 0 cx tx', '0 fy cy ty' and '0 0 1 tz'.");
    }

    /// <summary>The left colour camera's place in the ego frame.</summary>
    public Mount CameraMount
    {
        get
        {
            // P2 = K [I | t], so the camera sits at -t in the frame that the boxes are given in.
            var p = matrices[Projection];
            double forward = p[2, 3], right = (p[0, 3] - p[0, 2] * forward) / p[0, 0], down = (p[1, 3] - p[1, 2] * forward) / p[1, 1];
            return new Mount
            {
                X = Math.Round(0 - forward, 6),
                Y = Math.Round(right, 6),
                Z = Math.Round(KittiFrame.CameraHeight + down, 6),
            };
        }
    }

    public CameraIntrinsics Lens(double width, double height)
    {
        var p = matrices[Projection];
        return new CameraIntrinsics { Fx = p[0, 0], Fy = p[1, 1], Cx = p[0, 2], Cy = p[1, 2], Width = width, Height = height };
    }

    /// <summary>Takes a point from the camera frame to the frame of the GPS unit.</summary>
    public Matrix<double> CameraToImu()
    {
        const string Why = "Poses in oxts rows need it";
        var imuToCamera = Get(Rectification, Why) * Get(LidarToCamera, Why) * Get(ImuToLidar, Why);
        return Math.Abs(imuToCamera.Determinant() - 1) < 0.01
            ? imuToCamera.Inverse()
            : throw new InputException(path, "R_rect, Tr_velo_cam and Tr_imu_velo are not all rotations. Copy the file again.");
    }

    /// <summary>Three rows of a matrix from a row's cells, filled up to 4x4 with the identity.</summary>
    public static Matrix<double> ReadMatrix(CsvReader csv, int firstCell, int width) => Matrix<double>.Build.Dense(4, 4, (row, column) =>
        row < 3 && column < width ? csv.Number(new CsvColumn($"number {row * width + column + 1}", firstCell + row * width + column))
        : row == column ? 1 : 0);

    private static (Key?, Matrix<double>?) ReadRow(CsvReader csv)
    {
        string name = csv[new CsvColumn("key", 0)].TrimEnd(':').ToString();
        var key = Array.Find(
            [Projection, Rectification, LidarToCamera, ImuToLidar], key => key.Names.Contains(name, StringComparer.OrdinalIgnoreCase));
        if (key is not null && csv.FilledCells - 1 != 3 * key.Width)
            throw csv.Error($"{name} has {csv.FilledCells - 1} numbers. Give all {3 * key.Width} on one line.");
        return (key, key is null ? null : ReadMatrix(csv, 1, key.Width));
    }

    private Matrix<double> Get(Key key, string why) => matrices.GetValueOrDefault(key)
        ?? throw new InputException(path, $"there is no row {string.Join(" or ", key.Names)}. {why}; name the sequence's calib file.");

    private sealed record Key(int Width, params string[] Names);
}
