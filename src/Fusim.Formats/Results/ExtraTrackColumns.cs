using Fusim.Formats.Csv;
using Fusim.Fusion;

namespace Fusim.Formats.Results;

/// <summary>The groups of a track's columns that are written only on request.</summary>
[Flags]
internal enum TrackExtras
{
    None = 0,
    Confirmed = 1,

    /// <summary>Acceleration, yaw rate, the velocity's covariance, age, and the sigmas of a box.</summary>
    Motion = 2,
}

/// <summary>Writes the <see cref="TrackExtras"/>, and reads them.</summary>
/// <param name="csv">The table.</param>
/// <param name="readsMotion">False for a file, where another tracker may use those names for anything, and nothing needs them.</param>
internal sealed class ExtraTrackColumns(RowReader csv, bool readsMotion)
{
    private static readonly string[] MotionNames =
        ["ax", "ay", "yaw_rate", "var_vx", "cov_vxvy", "var_vy", "age", "length_sigma", "width_sigma", "yaw_sigma"];

    private readonly CsvColumn confirmed = csv.Column("confirmed");
    private readonly CsvColumn[]? motion =
        readsMotion ? Array.ConvertAll(MotionNames, name => csv.Column(name) with { Limit = 1e100 }) : null;

    public static IEnumerable<string> Names(TrackExtras extras) =>
        (extras.HasFlag(TrackExtras.Motion) ? MotionNames : []).Concat(extras.HasFlag(TrackExtras.Confirmed) ? ["confirmed"] : []);

    public static void Write(RowWriter csv, TrackExtras extras, in Track track)
    {
        if (extras.HasFlag(TrackExtras.Motion))
        {
            csv.Add(track.Ax).Add(track.Ay).Add(track.YawRate).Add(track.VarVx).Add(track.CovVxVy).Add(track.VarVy).Add(track.Age);
            csv.Add(track.LengthSigma).Add(track.WidthSigma).Add(track.YawSigma);
        }

        if (extras.HasFlag(TrackExtras.Confirmed))
            csv.Add(track.IsTentative ? 0L : 1L);
    }

    /// <summary>The track with what the current row adds to it.</summary>
    public Track Read(Track track) => track with
    {
        Ax = Motion(0),
        Ay = Motion(1),
        YawRate = Motion(2),
        VarVx = Motion(3),
        CovVxVy = Motion(4),
        VarVy = Motion(5),
        Age = Motion(6),
        LengthSigma = Motion(7),
        WidthSigma = Motion(8),
        YawSigma = Motion(9),
        IsTentative = !csv.IsEmpty(confirmed) && !csv.Flag(confirmed),
    };

    private double Motion(int index) => motion is null ? 0 : csv.OptionalNumber(motion[index]) ?? 0;
}
