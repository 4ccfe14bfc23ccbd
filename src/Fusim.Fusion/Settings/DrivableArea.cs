namespace Fusim.Fusion;

/// <summary>A one-way road or circuit, in the world frame. Detections off it are not used, and objects are taken to follow it.</summary>
public sealed record DrivableArea
{
    /// <summary>Points in the direction of travel: [x, y], or [x, y, metres to the left edge, metres to the right edge].</summary>
    public IReadOnlyList<IReadOnlyList<double>> CentreLine { get; set => field = ValueList.Of(value); } =
        ValueList.Of<IReadOnlyList<double>>([]);

    /// <summary>Whether the last point joins the first.</summary>
    public bool Closed { get; set; }

    /// <summary>Metres from edge to edge, at points that give no edges.</summary>
    public double Width { get; set; } = 15;

    /// <summary>Metres taken off the edge on the inside of a circuit; the left edge of an open road. A negative value widens it.</summary>
    public double InnerBuffer { get; set; }

    /// <summary>Metres taken off the other edge.</summary>
    public double OuterBuffer { get; set; }

    /// <summary>If set, each match also measures the centre line's heading, with this standard deviation in radians.</summary>
    public double? HeadingSigma { get; set; }

    // The points are read-only, so the copy may share them.
    internal DrivableArea Copy() => this with { CentreLine = ValueList.Copy(CentreLine, point => point) };

    internal void Check()
    {
        Require.That(CentreLine is { Count: >= 2 and <= 1_000_000 }, "drivableArea.centreLine", "give from two to a million points.");
        for (int i = 0; i < CentreLine.Count; i++)
        {
            if (CentreLine[i] is { Count: 2 or 4 } point && point.All(v => Math.Abs(v) <= 1e8) && point.Skip(2).All(edge => edge >= 0))
                continue;
            throw new SettingException($"drivableArea.centreLine[{i}]", "give [x, y] or [x, y, left, right], with no negative edge.");
        }

        bool hasLength = CentreLine.Any(point => point[0] != CentreLine[0][0] || point[1] != CentreLine[0][1]);
        Require.That(hasLength, "drivableArea.centreLine", "all points are the same; give the line a length.");
        Require.Positive(Width, 10_000, "drivableArea.width");
        Require.Within(InnerBuffer, -1000, 1000, "drivableArea.innerBuffer");
        Require.Within(OuterBuffer, -1000, 1000, "drivableArea.outerBuffer");
        Require.Within(HeadingSigma, 0.001, Math.PI, "drivableArea.headingSigma");
    }
}
