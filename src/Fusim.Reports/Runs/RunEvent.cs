using Fusim.Fusion;

namespace Fusim.Reports.Runs;

internal enum EventKind
{
    Switch,
    Miss,
    FalseTrack,
    Start,
    Stop,
    Fault,
}

/// <summary>A mark on the timeline, with what to select and where to look when it is chosen.</summary>
internal sealed record RunEvent(EventKind Kind, Timestamp Time, Timestamp End, string Text)
{
    public long? Track { get; init; }

    public string? Object { get; init; }

    public (double X, double Y)? Place { get; init; }
}
