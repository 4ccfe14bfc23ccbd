using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats.NuScenes;

/// <summary>A radar's sweep in a binary .pcd file.</summary>
internal sealed class RadarSweep
{
    private const int LongestFile = 16 << 20;
    private readonly string path;
    private readonly byte[] bytes;
    private readonly Dictionary<string, (int Offset, string Type)> fields = [];
    private readonly int firstByte, stride, count;

    private RadarSweep(string path)
    {
        (this.path, bytes) = (path, ReadBytes(path));
        var header = ReadHeader(out firstByte);
        string[] Words(string key) => header.GetValueOrDefault(key) ?? throw Damaged($"its header has no {key}");
        string[] names = Words("FIELDS"), sizes = Words("SIZE"), types = Words("TYPE");
        string[] repeats = header.GetValueOrDefault("COUNT") ?? Array.ConvertAll(names, _ => "1");
        if (sizes.Length != names.Length || types.Length != names.Length || repeats.Length != names.Length)
            throw Damaged("FIELDS, SIZE, TYPE and COUNT differ in length");
        for (int i = 0; i < names.Length; i++)
        {
            fields[names[i]] = (stride, types[i] + sizes[i]);
            stride += WholeNumber(sizes[i], 8) * WholeNumber(repeats[i], 16);
        }

        count = WholeNumber(Words("POINTS").FirstOrDefault(), FileLimits.ObjectsInScan);
        if (firstByte + (long)count * stride > bytes.Length)
            throw Damaged($"it is cut off before the last of its {count} points");
    }

    /// <summary>The returns that pass the development kit's default filter, on the ground plane of a radar with this mount.</summary>
    public static Detection[] Read(string path, Pose mount)
    {
        var sweep = new RadarSweep(path);
        var returns = new List<Detection>();

        // NaN in the first point marks a sweep with no returns.
        for (int point = 0; point < sweep.count && !double.IsNaN(sweep.Get(0, "x")); point++)
        {
            double Get(string field) => sweep.Get(point, field);
            if (Get("invalid_state") != 0 || Get("dyn_prop") is < 0 or > 6 || Get("ambig_state") != 3)
                continue;
            var (x, y, _) = mount.Rotate(Get("x"), Get("y"), Get("z"));
            var (vx, vy, _) = mount.Rotate(Get("vx"), Get("vy"), 0);
            double range = double.Hypot(x, y), bearing = Math.IEEERemainder(Math.Atan2(y, x) - mount.Yaw, Math.Tau);
            if (!(range + double.Hypot(vx, vy) < FileLimits.Magnitude))
                throw sweep.Damaged($"point {point + 1} has a value that is not a usable number");

            // Only the part along the line of sight is measured. It is taken from the raw velocity, which is relative to the sensor.
            if (range > 0)
                returns.Add(Detection.Radar(Math.Round(range, 3), Math.Round(bearing, 6), Math.Round((x * vx + y * vy) / range, 3)));
        }

        return [.. returns];
    }

    private static byte[] ReadBytes(string path)
    {
        using var file = InputFile.Open(path);
        using var bytes = new MemoryStream();
        Span<byte> block = stackalloc byte[8192];
        while (file.Read(block) is > 0 and var read && bytes.Length < LongestFile)
            bytes.Write(block[..read]);
        return bytes.ToArray();
    }

    private Dictionary<string, string[]> ReadHeader(out int length)
    {
        var header = new Dictionary<string, string[]>();
        for (length = 0; !header.ContainsKey("DATA");)
        {
            int end = Array.IndexOf(bytes, (byte)'\n', length);
            if (end < 0)
                throw Damaged("it has no line DATA");
            string line = Encoding.ASCII.GetString(bytes, length, end - length);
            if (line.Split([' ', '\t', '\r'], StringSplitOptions.RemoveEmptyEntries) is [var key, .. var words])
                header[key] = words;
            length = end + 1;
        }

        return header["DATA"] is ["binary"] ? header : throw Damaged("its DATA is not binary");
    }

    private double Get(int point, string name)
    {
        var (offset, type) = fields.TryGetValue(name, out var field) ? field : throw Damaged($"it has no field {name}");
        var value = bytes.AsSpan(firstByte + point * stride + offset, stride - offset);
        return (type, value.Length) switch
        {
            ("F4", >= 4) => BinaryPrimitives.ReadSingleLittleEndian(value),
            ("F8", >= 8) => BinaryPrimitives.ReadDoubleLittleEndian(value),
            ("I1" or "U1", >= 1) => (sbyte)value[0],
            ("I2" or "U2", >= 2) => BinaryPrimitives.ReadInt16LittleEndian(value),
            ("I4" or "U4", >= 4) => BinaryPrimitives.ReadInt32LittleEndian(value),
            _ => throw Damaged($"the field {name} has an unknown type"),
        };
    }

    private int WholeNumber(string? word, int most) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number <= most
            ? number
            : throw Damaged($"its header has {PlainText.Quote(word)} for a number from 0 to {most}");

    private InputException Damaged(string problem) => new(path, $"this is not a radar sweep of nuScenes: {problem}. Unpack it again.");
}
