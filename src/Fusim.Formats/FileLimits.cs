namespace Fusim.Formats;

/// <summary>Bounds on input, well above real use, so that a damaged file is refused at once. docs/files.md lists them.</summary>
internal static class FileLimits
{
    public const int LineLength = 1 << 20;
    public const int Columns = 4096;
    public const int LinesAboveHeader = 100;
    public const int JsonLength = 64 << 20;
    public const int JsonTokens = 8_000_000;
    public const int JsonDepth = 32;

    /// <summary>A gzip file may unpack to this many bytes, plus <see cref="UnpackRatio"/> for each byte read from it.</summary>
    public const long UnpackAllowance = 4 << 20;
    public const long UnpackRatio = 100;

    public const int ObjectsInScan = 200_000;
    public const int RecordingDays = 30;

    /// <summary>About the year 2115 as Unix time. The difference of any two such times still fits a timestamp.</summary>
    public const long TimeNanoseconds = long.MaxValue / 2;

    /// <summary>The largest size of a measured value. Sums of their squares and products stay finite.</summary>
    public const double Magnitude = 1e9;

    /// <summary>The largest size of the ego's speed and of its yaw rate.</summary>
    public const double EgoRate = 1e4;

    public const double MinRateHz = 0.001;
    public const double MaxRateHz = 1000;
}
