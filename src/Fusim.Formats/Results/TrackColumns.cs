using Fusim.Formats.Csv;
using Fusim.Formats.Recordings;
using Fusim.Fusion;

namespace Fusim.Formats.Results;

/// <summary>Makes a <see cref="Track"/> of a table's current row.</summary>
/// <param name="csv">The table.</param>
/// <param name="rig">Gives the bits of <see cref="Track.Sensors"/> their meaning; without it they are zero.</param>
/// <param name="readsMotion">Whether to read <see cref="TrackExtras.Motion"/> too.</param>
internal sealed class TrackColumns(RowReader csv, Rig? rig, bool readsMotion = false)
{
    public const char SensorSeparator = '|';

    private readonly CsvColumn id = csv.Column("id");
    private readonly MotionColumns motions = new(csv);
    private readonly ShapeColumns shapes = new(csv, "shape_yaw");
    private readonly CsvColumn varX = Covariance(csv, "var_x"), covXY = Covariance(csv, "cov_xy"), varY = Covariance(csv, "var_y");
    private readonly CsvColumn yaw = csv.Column("yaw", Quantity.Angle);
    private readonly CsvColumn confidence = csv.Column("confidence"), sensors = csv.Column("sensors");
    private readonly ExtraTrackColumns extras = new(csv, readsMotion);
    private readonly Dictionary<string, ulong> masks = [];

    public Track Read()
    {
        var (number, motion) = (csv.Id(id), motions.Read());
        string names = csv.OptionalText(sensors) ?? "";
        if (!masks.TryGetValue(names, out ulong mask))
            masks[names] = mask = MaskOf(names);
        var track = new Track(number, motion.X, motion.Y, motion.Vx, motion.Vy)
        {
            VarX = csv.OptionalNumber(varX) ?? 0,
            CovXY = csv.OptionalNumber(covXY) ?? 0,
            VarY = csv.OptionalNumber(varY) ?? 0,
            Yaw = csv.OptionalNumber(yaw) ?? (double.IsNaN(motion.Vx) ? 0 : Math.Atan2(motion.Vy, motion.Vx)),
            Confidence = csv.OptionalNumber(confidence) ?? 1,
            Sensors = mask,
            Shape = shapes.Read(),
        };
        return track.VarX < 0 || track.VarY < 0
            ? throw csv.BadRow("var_x or var_y is negative, which a variance cannot be")
            : extras.Read(track);
    }

    private static CsvColumn Covariance(RowReader csv, string name) => csv.Column(name) with { Limit = 1e100 };

    private ulong MaskOf(string names)
    {
        ulong mask = 0;
        for (int i = 0; i < rig?.Sensors.Count; i++)
        {
            if (Fenced(names).Contains(Fenced(rig.Sensors[i].Id), StringComparison.Ordinal))
                mask |= 1UL << i;
        }

        return mask;

        // Not split, since an id may hold the separator.
        static string Fenced(string text) => $"{SensorSeparator}{text}{SensorSeparator}";
    }
}
