using Fusim.Formats.Json;
using Fusim.Formats.Recordings;
using Fusim.Formats.Ros.Bags;
using Fusim.Formats.Ros.Frames;
using Fusim.Formats.Ros.Import;
using Fusim.Formats.Ros.Topics;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Formats.Ros;

/// <summary>A ROS 2 bag as a recording. Its sequences are streamed from temporary files, until it is disposed.</summary>
internal sealed class RosImport : IDisposable
{
    private readonly string bag;
    private readonly RosOptions choices;
    private readonly ReadOptions options;
    private readonly BagContents contents;
    private readonly TransformTree tree = new();
    private readonly BagClock clock = new();

    public RosImport(string bag, RosOptions choices, ReadOptions options)
    {
        (this.bag, this.choices, this.options) = (bag, choices, options);
        var files = BagFiles.Find(bag, options.Warn);
        contents = new BagContents(bag, choices, options);
        try
        {
            contents.Read(files);
            var (truth, tracks) = (NamedObjects(choices.Truth, "--truth"), NamedObjects(choices.Tracks, "--tracks"));
            var sources = SurveyObjects();
            ReadFrames();
            Ego = new EgoFinder(bag, contents, tree, clock, choices, Warn).Find(sources[0].Frame);
            EgoRates.RefuseJumps(Ego.States, bag, "Choose another --ego or --world-frame.");

            var sensors = MakeSensors(sources.FindAll(source => source.Topic != truth && source.Topic != tracks));
            var rig = new Rig { Sensors = sensors.ConvertAll(sensor => sensor.Sensor) };
            if (sensors.Count > 0)
                InputException.Guard(bag, () => RigRules.Check(rig));
            Recording = new Recording(rig, Ego.States, ScanAssembler.Merge(sensors.Select((sensor, place) => (place, sensor.Scans()))));
            (Scans, Detections) = (sensors.Sum(sensor => sensor.Seen.Scans), sensors.Sum(sensor => sensor.Seen.Detections));
            Truth = InWorld(sources, truth, "the truth")?.AsTruth(rig.Sensors);
            Tracks = InWorld(sources, tracks, $"tracks, in {RosRecording.TracksName}")?.AsTracks();
            Conclude(sources);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Every topic, with what became of it.</summary>
    public IEnumerable<LoggedTopic> Topics => contents.Topics;

    public BagEgo Ego { get; }

    /// <summary>Its rig has no sensor if the truth and the tracks are all the bag's objects.</summary>
    public Recording Recording { get; }

    public long Scans { get; }

    public long Detections { get; }

    public IEnumerable<TruthFrame>? Truth { get; }

    public IEnumerable<TrackFrame>? Tracks { get; }

    public void Dispose()
    {
        contents.Dispose();
        tree.Dispose();
    }

    private void Warn(string warning) => options.Warn?.Invoke($"{bag}: {warning}");

    private LoggedTopic? NamedObjects(string? name, string option) => name is null
        ? null
        : contents.Named(name, option, kind => kind.HasObjects() && kind is not (TopicKind.Boxes2D or TopicKind.RadarReturns));

    private List<ObjectSource> SurveyObjects()
    {
        List<ObjectSource> sources = [.. contents.Of(KnownTypes.HasObjects).SelectMany(topic => ObjectSource.Survey(topic, clock))];
        return sources.Count > 0 ? sources : throw NothingToTake(Topics);
    }

    private InputException NothingToTake(IEnumerable<LoggedTopic> topics)
    {
        var shown = topics.OrderBy(topic => !topic.Kind.HasObjects()).Take(8).ToList();
        string listed = string.Join(", ", shown.Select(topic => $"{topic.Name} ({topic.Type}: {topic.Outcome ?? "no objects"})"));
        string has = shown.Count == 0 ? "no topics" : listed + (topics.Count() > shown.Count ? " and more" : "");
        return new InputException(bag, $"no topic gives detections. It has {has}. {KnownTypes.Listing}");
    }

    private void ReadFrames()
    {
        foreach (var topic in contents.Of(kind => kind is TopicKind.Odometry or TopicKind.Fixes))
        {
            foreach (var (stamp, logged) in topic.Read((message, logged) => (message.Stamp(), logged)))
                clock.Add(topic, stamp, logged);
        }

        var transforms = contents.Of(kind => kind == TopicKind.Transforms);
        BagTransforms.Survey(transforms, clock);
        clock.Decide();
        BagTransforms.Fill(tree, transforms, clock);
        if (tree.Conflict is var (frame, kept, other))
            Warn($"the frame {frame} has two parents. Its transforms from {kept} are used, and those from {other} are not.");
    }

    private List<BagSensor> MakeSensors(List<ObjectSource> sources)
    {
        if (sources.Count > Rig.MaxSensors)
            throw new InputException(bag, $"it has {sources.Count} sensors, and a rig at most {Rig.MaxSensors}. Choose with --topics.");
        var (sensors, cameras) = (new List<BagSensor>(), new CameraFinder(contents, choices, Warn));
        foreach (var (source, id) in SensorNames.Of(sources))
        {
            var (topic, isCamera) = (source.Topic, source.Topic.Kind == TopicKind.Boxes2D);
            var camera = isCamera ? cameras.Find(source, id) : null;
            var placement = new Placement(source.Frame.Length == 0 && camera is { } found ? found.Frame : source.Frame, Ego, tree);
            string? problem = isCamera && camera is null ? $"no one CameraInfo fits it; name one with --camera-info {topic.Name}=TOPIC"
                : !placement.IsOnVehicle && (isCamera || topic.Kind == TopicKind.RadarReturns)
                    ? $"its frame {source.Frame} is not fixed to {Ego.Frame}; see --ego-frame"
                : WhyUnplaced(source, placement);
            if (problem is not null)
            {
                topic.PassOver(problem);
                continue;
            }

            var sensor = new BagSensor(id, source, placement, camera?.Lens, Ego.States, choices);
            topic.Take($"sensor {id} ({JsonFormat.Name(sensor.Sensor.Type)})");
            sensors.Add(sensor);
            if (sensor.Doppler.LooksFlipped)
                Warn($"standing things recede in {topic.Name} as the ego nears them. Its Doppler has the other sign: see --flip-doppler.");
            if (sensor.Doppler.LooksOverGround)
                Warn($"few returns of {topic.Name} close at the ego's speed. If its Doppler is compensated, see --over-ground.");
        }

        return sensors;
    }

    /// <summary>Why a source cannot be placed; null if it can, if only by a guess.</summary>
    private string? WhyUnplaced(ObjectSource source, Placement placement)
    {
        if (placement.IsGuess && TransformTree.IsWorld(source.Frame) && Ego.States.Any())
            return $"nothing gives the pose of {Ego.Frame} in its frame {source.Frame}; see --ego";
        if (placement.IsGuess)
            Warn($"no transform joins '{source.Frame}', the frame of {source.Topic.Name}, to {Ego.Frame}. Its mount is a guess.");
        return null;
    }

    private WorldObjects? InWorld(List<ObjectSource> sources, LoggedTopic? topic, string use)
    {
        if (topic is null)
            return null;
        if (sources.FindAll(source => source.Topic == topic) is not [var source])
            throw topic.Error($"its messages are in several frames, so it cannot be {use}. Choose a topic with one.");
        var placement = new Placement(source.Frame, Ego, tree);
        if (WhyUnplaced(source, placement) is { } problem)
            throw topic.Error($"{problem}.");
        if (!source.HasIds || source.Read().SelectMany(read => read.Objects).Take(1).Any(item => item.Id is null))
            Warn($"the objects of {topic.Name} have no lasting ids, so HOTA, MOTA and id switches will mean nothing.");
        topic.Take(use);
        return new WorldObjects(source, placement, Ego.States, choices);
    }

    private void Conclude(List<ObjectSource> sources)
    {
        if (!sources.Exists(source => source.Topic.Taken))
            throw NothingToTake(Topics);
        foreach (var topic in contents.Of(kind => kind == TopicKind.CameraInfo))
            topic.PassOver("no image boxes need it");
        foreach (var source in sources)
        {
            if (!source.Topic.Taken)
                Warn($"{source.Topic.Name} is passed over, as {source.Topic.Outcome}.");
            else if (source.Unusable > 0)
                Warn($"{source.Unusable} objects of {source.Topic.Name} have no position, or one that is not finite, and are passed over.");
            if (source.Topic.Taken && !source.ScoresAreProbabilities)
                Warn($"the scores of {source.Topic.Name} are not all from 0 to 1, so they are left out.");
        }

        foreach (string warning in clock.Warnings())
            Warn(warning);
    }
}
