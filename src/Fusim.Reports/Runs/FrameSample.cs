namespace Fusim.Reports.Runs;

/// <summary>Keeps every nth of a stream of frames, doubling n whenever they outgrow the page.</summary>
internal sealed class FrameSample
{
    // A row is a track or an object in one frame, of about 80 bytes.
    public const int MostFrames = 10_000, MostRows = 100_000, MostInAFrame = 20_000;

    private long rows;

    public List<Frame> Frames { get; } = [];

    /// <summary>How many frames were offered.</summary>
    public long Offered { get; private set; }

    public long Stride { get; private set; } = 1;

    /// <summary>Whether some frame had too many tracks or objects to show them all.</summary>
    public bool Cropped { get; private set; }

    public void Offer(Frame frame)
    {
        if (Offered++ % Stride != 0)
            return;
        if (Math.Max(frame.Tracks.Length, frame.Truth.Length) > MostInAFrame)
        {
            frame = frame with { Tracks = [.. frame.Tracks.Take(MostInAFrame)], Truth = [.. frame.Truth.Take(MostInAFrame)] };
            Cropped = true;
        }

        Frames.Add(frame);
        rows += frame.Tracks.Length + frame.Truth.Length;
        while (Frames.Count > MostFrames || rows > MostRows)
            Halve();
    }

    /// <summary>Drops every second frame.</summary>
    public void Halve()
    {
        int index = 0;
        Frames.RemoveAll(_ => index++ % 2 == 1);
        rows = Frames.Sum(frame => frame.Tracks.Length + frame.Truth.Length);
        Stride *= 2;
    }
}
