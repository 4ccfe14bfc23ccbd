using Fusim.Fusion;

namespace Fusim.Metrics.Frames;

/// <summary>One object's figures so far.</summary>
internal sealed class TargetTally
{
    private ErrorSums errors;
    private int frames;
    private Timestamp? firstVisible;
    private double? timeToTrack;

    public int IdSwitches { get; set; }

    public void AddFrame(Timestamp time, bool occluded)
    {
        frames++;
        if (!occluded)
            firstVisible ??= time;
    }

    public void AddMatch(Timestamp time, in MatchDetail match)
    {
        errors.Add(match);
        if (timeToTrack is null && firstVisible is { } since)
            timeToTrack = time.SecondsSince(since);
    }

    public TargetScores ToScores() => new()
    {
        Rmse = errors.ToRmse(),
        Availability = (double)errors.Count / frames,
        TimeToTrack = timeToTrack,
        IdSwitches = IdSwitches,
    };
}
