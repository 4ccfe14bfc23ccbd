namespace Fusim.Formats.Recordings.Geo;

/// <summary>A place on the WGS 84 ellipsoid, in degrees.</summary>
internal readonly record struct GeoPoint(double Latitude, double Longitude)
{
    /// <summary>Receivers write 0, 0 until they have a fix.</summary>
    public bool IsFix => Math.Abs(Latitude) <= 90 && Math.Abs(Longitude) <= 360 && (Latitude, Longitude) != (0, 0);

    public override string ToString() => FormattableString.Invariant($"latitude {Latitude:0.#########}, longitude {Longitude:0.#########}");
}

/// <summary>The plane that touches the ellipsoid at an origin, with x east and y north. Lengths are true to 0.01% within 90 km.</summary>
internal sealed class LocalFrame(GeoPoint origin)
{
    private const double EquatorRadius = 6_378_137, EccentricitySquared = 6.69437999014e-3;
    private readonly (Vector3D Place, Vector3D East, Vector3D North) axes = AxesAt(origin);

    public GeoPoint Origin => origin;

    public (double X, double Y) ToLocal(GeoPoint point)
    {
        var offset = AxesAt(point).Place - axes.Place;
        return (offset.Dot(axes.East), offset.Dot(axes.North));
    }

    /// <summary>The yaw of a heading in radians clockwise from true north, which is along y only on the origin's meridian.</summary>
    public double YawOf(GeoPoint point, double compass)
    {
        var (_, east, north) = AxesAt(point);
        var direction = (Math.Sin(compass) * east) + (Math.Cos(compass) * north);
        return Math.Atan2(direction.Dot(axes.North), direction.Dot(axes.East));
    }

    /// <summary>The inverse of <see cref="ToLocal"/>, by steps along a sphere that each leave about 1% of the error.</summary>
    public GeoPoint ToGeodetic(double x, double y)
    {
        var point = origin;
        for (int step = 0; step < 6; step++)
        {
            var (atX, atY) = ToLocal(point);
            double parallel = EquatorRadius * Math.Cos(double.DegreesToRadians(point.Latitude));
            point = new GeoPoint(
                point.Latitude + double.RadiansToDegrees((y - atY) / EquatorRadius),
                point.Longitude + double.RadiansToDegrees((x - atX) / parallel));
        }

        return point with { Longitude = Math.IEEERemainder(point.Longitude, 360) };
    }

    // In Earth-centred coordinates.
    private static (Vector3D Place, Vector3D East, Vector3D North) AxesAt(GeoPoint point)
    {
        var (sinLat, cosLat) = Math.SinCos(double.DegreesToRadians(point.Latitude));
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(point.Longitude));
        double radius = EquatorRadius / Math.Sqrt(1 - (EccentricitySquared * sinLat * sinLat));
        return (
            radius * new Vector3D(cosLat * cosLon, cosLat * sinLon, (1 - EccentricitySquared) * sinLat),
            new Vector3D(-sinLon, cosLon, 0),
            new Vector3D(-sinLat * cosLon, -sinLat * sinLon, cosLat));
    }
}
