using Fusim.Formats.Ros.Topics;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Import;

/// <summary>
/// Turns header stamps and log times into measurement times and arrival times. Where the publishers and the recorder share a clock, the
/// stamp is the time and the log time is the arrival. Under simulated time, or where a device stamps with its own uptime, one of the two
/// clocks has to serve for both.
/// </summary>
internal sealed class BagClock
{
    /// <summary>Seconds. A topic whose every message is logged further than this from its stamp is on another clock.</summary>
    private const double LongestDelay = 10;

    private readonly Dictionary<LoggedTopic, (double LeastDelay, long Unstamped)> topics = [];
    private bool onLogClock;

    public void Add(LoggedTopic topic, Timestamp stamp, Timestamp logged)
    {
        var (least, unstamped) = topics.GetValueOrDefault(topic, (double.PositiveInfinity, 0));
        topics[topic] = stamp == default ? (least, unstamped + 1) : (Math.Min(least, Math.Abs(logged.SecondsSince(stamp))), unstamped);
    }

    /// <summary>Chooses the recording's clock, once all are added: the log's, if any topic is on it or has no stamps at all.</summary>
    public void Decide() => onLogClock = topics.Any(seen =>
        seen.Value.LeastDelay <= LongestDelay || (double.IsInfinity(seen.Value.LeastDelay) && seen.Key.Kind != TopicKind.Transforms));

    public Timestamp TimeOf(LoggedTopic topic, Timestamp stamp, Timestamp logged) =>
        onLogClock && (stamp == default || topics[topic].LeastDelay > LongestDelay) ? logged : stamp;

    public Timestamp ArrivalOf(Timestamp time, Timestamp logged) => onLogClock ? logged : time;

    /// <summary>Warnings for the topics in use whose times are not simply their stamps.</summary>
    public IEnumerable<string> Warnings()
    {
        if (!onLogClock)
            yield return "the stamps are on another clock than the log's, as under simulated time, so each scan arrives at its stamp.";
        foreach (var (topic, (least, unstamped)) in topics.Where(seen => onLogClock && seen.Key.Taken))
        {
            if (least is > LongestDelay and < double.PositiveInfinity)
                yield return FormattableString.Invariant(
                    $"{topic.Name} is stamped {least:0} s from the log's clock, so its log times are used.");
            else if (unstamped > 0 && topic.Kind != TopicKind.Transforms)
                yield return $"{topic.Name} has no stamp in {unstamped} messages, so their log times are used.";
        }
    }
}
