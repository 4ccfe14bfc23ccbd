using Fusim.Formats.Recordings;
using Fusim.Formats.Ros.Topics;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Import;

/// <summary>
/// The messages of one topic in one frame, which become one sensor. A first pass finds which of their fields are filled in.
/// </summary>
internal sealed class ObjectSource(LoggedTopic topic, string frame, BagClock clock)
{
    private long objects, moving;
    private bool idsRepeat, idsDifferFromPlaces, takesUnframed;
    private (double Least, double Most) scores = (double.PositiveInfinity, double.NegativeInfinity);

    public LoggedTopic Topic => topic;

    public string Frame => frame;

    public long Unusable { get; private set; }

    public bool HasVelocities => moving > objects / 2;

    /// <summary>
    /// Whether the ids are track ids. Some detectors use that field for a class, or for the object's index in the message.
    /// </summary>
    public bool HasIds => !idsRepeat && (idsDifferFromPlaces || topic.Kind is not (TopicKind.Boxes2D or TopicKind.Boxes3D));

    public bool HasDoppler { get; private set; }

    /// <summary>False if any is a logit or a percentage.</summary>
    public bool ScoresAreProbabilities => scores is { Least: >= 0, Most: <= 1 };

    /// <summary>One source for each frame of a topic. The clock is given their stamps.</summary>
    public static List<ObjectSource> Survey(LoggedTopic topic, BagClock clock)
    {
        var sources = new Dictionary<string, ObjectSource>();
        foreach (var (list, logged) in topic.Read((message, logged) => (ObjectMessages.Read(topic.Kind, message), logged)))
        {
            clock.Add(topic, list.Stamp, logged);
            if (list is { Frame: "", Objects: [] })
                continue;
            if (!sources.TryGetValue(list.Frame, out var source))
                sources[list.Frame] = source = new ObjectSource(topic, list.Frame, clock);
            if (sources.Count > Rig.MaxSensors)
                throw topic.Error($"it has more frames than the {Rig.MaxSensors} sensors of a rig. Leave it out with --exclude.");
            source.Add(list);
        }

        List<ObjectSource> found = sources.Count == 0 ? [new ObjectSource(topic, "", clock)] : [.. sources.Values];

        // An empty message may name no frame.
        found[0].takesUnframed = true;
        return found;
    }

    public IEnumerable<(Timestamp Time, Timestamp Arrival, List<LoggedObject> Objects)> Read() =>
        topic.Read((message, logged) =>
        {
            var list = ObjectMessages.Read(topic.Kind, message);
            var time = clock.TimeOf(topic, list.Stamp, logged);
            var arrival = clock.ArrivalOf(time, logged);
            return Math.Abs(arrival.SecondsSince(time)) <= DetectionColumns.LongestDelay
                ? (Time: time, Arrival: arrival, List: list)
                : throw new InvalidDataException($"its stamp, {time} s, is over an hour from its log time");
        })
        .Where(read => read.List is { Frame: "", Objects: [] } ? takesUnframed : read.List.Frame == frame)
        .Select(read => (read.Time, read.Arrival, read.List.Objects));

    /// <summary>An object's score, unless that is a placeholder: zero, or the same for every object of the topic.</summary>
    public double? ConfidenceOf(LoggedObject item) =>
        ScoresAreProbabilities && scores.Least < scores.Most && item.Score is > 0 and var score ? Frames.Rounded.Of(score) : null;

    private void Add(ObjectList list)
    {
        var ids = new HashSet<string>();
        Unusable += list.Unusable;
        foreach (var (place, item) in list.Objects.Index())
        {
            objects++;
            moving += item.Velocity is null ? 0 : 1;
            HasDoppler |= item.Doppler is > 0 or < 0;
            if (item.Score is { } score && !double.IsNaN(score))
                scores = (Math.Min(scores.Least, score), Math.Max(scores.Most, score));
            idsRepeat |= item.Id is not null && !ids.Add(item.Id);
            idsDifferFromPlaces |= item.Id is not null && !(int.TryParse(item.Id, out int number) && number == place);
        }
    }
}
