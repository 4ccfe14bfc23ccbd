namespace Fusim.Studies.Runs;

/// <summary>How fast a tracker fuses a recording.</summary>
internal sealed record BenchResult
{
    public int Scans { get; set; }

    public long Detections { get; set; }

    public int Passes { get; set; }

    /// <summary>The time in the tracker of the median pass.</summary>
    public double FusionSeconds { get; set; }

    public double MeanMicros { get; set; }

    /// <summary>The percentiles are over the scans of all passes.</summary>
    public double P50Micros { get; set; }

    public double P99Micros { get; set; }

    public double MaxMicros { get; set; }

    /// <summary>Over the second half of the median pass, when the tracker's buffers have grown.</summary>
    public double AllocatedBytesPerScan { get; set; }
}
