using Fusim.Formats.Csv;
using Fusim.Fusion;
using MathNet.Numerics.LinearAlgebra;

namespace Fusim.Formats.Kitti;

/// <summary>A pose for each frame: 3x4 camera-to-world matrices, or the oxts rows of KITTI's GPS unit.</summary>
internal static class KittiPoses
{
    private const int MatrixCells = 12, OxtsCells = 30;
    private const double EarthRadius = 6_378_137, FastestSpeed = 200;

    /// <summary>The ego at each frame. Oxts rows are given in the frame of the first; matrices keep their own world.</summary>
    public static List<EgoState> Read(string path, KittiCalibration calibration)
    {
        // A row's place is its frame, so none may be skipped.
        using var csv = CsvReader.OpenHeaderless(path);
        int width = 0;
        (double Latitude, double Longitude)? origin = null;
        var cameraToImu = new Lazy<Matrix<double>>(calibration.CameraToImu);
        var poses = csv.Rows(() =>
        {
            int cells = csv.FilledCells;
            if (cells is not (MatrixCells or OxtsCells) || (width != 0 && cells != width))
                throw csv.Error($"the row has {cells} numbers. Every row is a 3x4 matrix of 12, or every row an oxts row of 30.");
            width = cells;
            return (csv.Line, Pose: width == MatrixCells ? FromMatrix(csv) : FromOxts(csv, cameraToImu.Value, ref origin));
        }).Take(KittiFrame.MostFrames).ToList();

        var zero = width == OxtsCells ? poses[0].Pose : default;
        var (sin, cos) = Math.SinCos(zero.Yaw);
        var states = new List<EgoState>();
        foreach (var (line, pose) in poses)
        {
            double x = pose.X - zero.X, y = pose.Y - zero.Y, yaw = Math.IEEERemainder(pose.Yaw - zero.Yaw, Math.Tau);
            var state = new EgoState(KittiFrame.TimeOf(states.Count), cos * x + sin * y, cos * y - sin * x, yaw, 0, 0);
            if (states.Count > 0 && double.Hypot(state.X - states[^1].X, state.Y - states[^1].Y) * KittiFrame.RateHz > FastestSpeed)
                throw new InputException(path, line, "the pose jumps by over 20 m in one frame. Give one sequence's poses, in metres.");
            states.Add(states.Count == 0 ? state : WithMotionSince(states[^1], state));
        }

        if (states.Count > 1)
            states[0] = states[0] with { Speed = states[1].Speed, YawRate = states[1].YawRate };
        return states;
    }

    // A backward difference, since a real vehicle cannot know its next pose.
    private static EgoState WithMotionSince(EgoState before, EgoState now)
    {
        double turn = Math.IEEERemainder(now.Yaw - before.Yaw, Math.Tau);
        var (sin, cos) = Math.SinCos(before.Yaw + turn / 2);
        return now with
        {
            Speed = (cos * (now.X - before.X) + sin * (now.Y - before.Y)) * KittiFrame.RateHz,
            YawRate = turn * KittiFrame.RateHz,
        };
    }

    // The world has a camera's axes too: its z is our x, and its x our -y. The third column is where the camera looks.
    private static (double X, double Y, double Yaw) FromMatrix(CsvReader csv)
    {
        var pose = KittiCalibration.ReadMatrix(csv, 0, 4);
        return Math.Abs(pose.Determinant() - 1) < 0.05
            ? (pose[2, 3], -pose[0, 3], Math.Atan2(-pose[0, 2], pose[2, 2]))
            : throw csv.Error("the left 3x3 of the matrix is not a rotation. Give a camera-to-world matrix, row by row.");
    }

    private static (double X, double Y, double Yaw) FromOxts(
        CsvReader csv, Matrix<double> cameraToImu, ref (double Latitude, double Longitude)? origin)
    {
        double Get(string name, int index) => csv.Number(new CsvColumn(name, index) { Limit = 360 });
        double latitude = double.DegreesToRadians(Get("lat", 0)), longitude = double.DegreesToRadians(Get("lon", 1));
        if (Math.Abs(latitude) > 1.55)
            throw csv.Error("lat is not a latitude. An oxts row starts with lat, lon, alt, roll, pitch and yaw.");
        origin ??= (latitude, longitude);

        // Mercator, true to scale at the first row, as in KITTI's development kit. Yaw is zero to the east.
        double scale = EarthRadius * Math.Cos(origin.Value.Latitude);
        var imu = Rotation(0, 1, Get("yaw", 5)) * Rotation(2, 0, Get("pitch", 4)) * Rotation(1, 2, Get("roll", 3));
        imu[0, 3] = scale * Math.IEEERemainder(longitude - origin.Value.Longitude, Math.Tau);
        imu[1, 3] = scale * Math.Asinh(Math.Tan(latitude));
        var camera = imu * cameraToImu;
        return (camera[0, 3], camera[1, 3], Math.Atan2(camera[1, 2], camera[0, 2]));
    }

    // Turns one axis towards another.
    private static Matrix<double> Rotation(int from, int to, double angle)
    {
        var rotation = Matrix<double>.Build.DenseIdentity(4);
        var (sin, cos) = Math.SinCos(angle);
        (rotation[from, from], rotation[from, to], rotation[to, from], rotation[to, to]) = (cos, -sin, sin, cos);
        return rotation;
    }
}
