using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Studies.Runs;
using static System.FormattableString;

namespace Fusim.Reports.Runs;

/// <summary>Plays a run once, scoring it where there is truth, and keeps as much of it as a page can hold.</summary>
internal sealed class Replay
{
    // Days without a track are filled more sparsely than the tracker's own rate.
    private const double MostEmptyFrames = 100_000;

    private readonly RunFiles run;
    private readonly TimeWindow window;
    private readonly EventFinder finder;

    /// <exception cref="SettingException">The truth cannot be scored against the tracks.</exception>
    public Replay(RunFiles run, TimeWindow window, bool withTruth)
    {
        (this.run, this.window) = (run, window);
        var (first, last) = withTruth ? (run.Truth[0].Time, run.Truth[^1].Time) : SpanOfScans();
        Clock = PageClock.StartingAt(first);
        finder = new EventFinder(Events, withTruth, withTruth && run.Truth.Count > 1 ? TruthPeriod() : 1 / run.Info.Rate);
        if (withTruth)
        {
            var options = new ScoreOptions
            {
                Cutoff = run.Info.Cutoff,
                Match = run.Info.Match,
                Ego = run.Recording.Ego,
                InjectedFaults = run.Injected,
                Health = run.Health,
                Facts = run.Facts,
            };
            Scores = Scorer.Score(run.Truth, run.Tracks, options, detail => Add(Frame.Of(detail), detail));
        }
        else
        {
            AddWithEmptyFrames(first, last);
        }

        if (Frames.Offered == 0)
        {
            string span = Invariant($"{Clock.Seconds(first):0.###} to {Clock.Seconds(last):0.###} s");
            throw new InputException(run.Folder, $"no frame lies between --from and --to. The run lasts from {span}.");
        }

        finder.Finish();
        AddSwitchesAndFaults(last);
        Scans = new ScanSample(run.Recording.Rig.Sensors, Frames, 1 / run.Info.Rate);
        foreach (var scan in run.Recording.Scans)
            Scans.Offer(scan);
        Ego = new EgoPoses(run.Recording.Ego, [.. Frames.Frames.Select(frame => frame.Time.Nanoseconds), .. Scans.Nanoseconds]);
    }

    public PageClock Clock { get; }

    /// <summary>Of the whole run; null without truth.</summary>
    public Scores? Scores { get; }

    public FrameSample Frames { get; } = new();

    public FrameSeries Series { get; } = new();

    public EventLog Events { get; } = new();

    public ScanSample Scans { get; }

    public EgoPoses Ego { get; }

    /// <inheritdoc cref="EventFinder.Lifetimes"/>
    public List<double> Lifetimes => finder.Lifetimes;

    private void Add(Frame frame, FrameDetail? detail = null)
    {
        if (!window.Holds(Clock.Seconds(frame.Time)))
            return;
        Frames.Offer(frame);
        Series.Add(frame, detail);
        finder.Add(frame);
    }

    // tracks.csv has no row for a frame without tracks, but its detections are worth seeing.
    private void AddWithEmptyFrames(Timestamp first, Timestamp last)
    {
        double rate = Math.Max(FileLimits.MinRateHz, Math.Min(run.Info.Rate, MostEmptyFrames / last.SecondsSince(first)));
        var clock = new FrameClock(rate, run.Info.AtKeyFrames is true ? run.Recording.KeyFrames : null);
        clock.JumpTo(first);
        var end = last.AddSeconds(1 / rate - 1e-6);
        void FillBefore(Timestamp time)
        {
            for (; clock.Time < time && clock.Time <= end; clock.Step())
                Add(new Frame(clock.Time, [], []));
        }

        foreach (var frame in run.Tracks)
        {
            FillBefore(frame.Time.AddSeconds(-0.5 / rate));
            Add(Frame.Of(frame));
            clock.JumpTo(frame.Time.AddSeconds(0.5 / rate));
        }

        FillBefore(new Timestamp(long.MaxValue));
    }

    private void AddSwitchesAndFaults(Timestamp last)
    {
        foreach (var change in (Scores?.Switches ?? []).Where(change => window.Holds(Clock.Seconds(change.Time))))
        {
            string text = Invariant($"{EventFinder.Name(change.Target)} passes from track {change.From} to {change.To}");
            Events.Add(new RunEvent(EventKind.Switch, change.Time, change.Time, text) { Track = change.To, Object = change.Target });
        }

        foreach (var fault in run.Health.Faults)
        {
            var end = fault.Cleared ?? last;
            string sensors = fault.AmbiguousWith is null ? fault.Sensor : $"{fault.Sensor} or {fault.AmbiguousWith}";
            if (Clock.Seconds(fault.Time) <= window.To && Clock.Seconds(end) >= window.From)
                Events.Add(new RunEvent(EventKind.Fault, fault.Time, end, $"{sensors}: {Formats.Json.JsonFormat.Name(fault.Kind)}"));
        }
    }

    private (Timestamp First, Timestamp Last) SpanOfScans()
    {
        Timestamp? first = null, last = null;
        foreach (var scan in run.Recording.Scans)
            (first, last) = (first ?? scan.Arrival, scan.Arrival);
        return (first ?? default, last ?? default);
    }

    // The truth may have a rate of its own, and gaps.
    private double TruthPeriod()
    {
        double[] gaps = new double[Math.Min(run.Truth.Count - 1, 101)];
        for (int i = 0; i < gaps.Length; i++)
            gaps[i] = run.Truth[i + 1].Time.SecondsSince(run.Truth[i].Time);
        Array.Sort(gaps);
        return gaps[gaps.Length / 2];
    }
}
