using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;
using Fusim.Metrics;

namespace Fusim.Studies;

/// <summary>A metric on a source's unseen drives, before and after tuning.</summary>
/// <param name="Source">The scenario or recording.</param>
/// <param name="Before">The mean with the first settings; null if no drive had the metric.</param>
/// <param name="After">The mean with the tuned ones.</param>
/// <param name="Change">After minus before, drive by drive.</param>
/// <param name="IsBetter">Null where the change may be chance.</param>
internal sealed record Gain(TuningSource Source, double? Before, double? After, Estimate? Change, bool? IsBetter);

/// <summary>What tuning found: the options, a value for each parameter, and the gain on each source.</summary>
internal sealed record TuningResult(TrackerSetup Tracker, IReadOnlyList<double> Values, int Evaluations, IReadOnlyList<Gain> Gains);

/// <summary>Searches for the settings that give the best mean of a metric. Every candidate is tried on the same drives.</summary>
internal sealed record Tuner
{
    public required TrackerFile Tracker { get; init; }

    public required IReadOnlyList<TunableParameter> Parameters { get; init; }

    public required IReadOnlyList<TuningSource> Sources { get; init; }

    /// <summary>What the command line changes in the tracker before tuning starts.</summary>
    public IReadOnlyList<Override> Changes { get; init; } = [];

    public string Metric { get; init; } = "gospa";

    /// <summary>The most settings to try.</summary>
    public int Budget { get; init; } = 200;

    public int Jobs { get; init; } = Environment.ProcessorCount;

    /// <summary>Told of the first few settings with which a user's own tracker fails. They count as the worst.</summary>
    public Action<string>? Warn { get; init; }

    public TuningResult Tune(IProgress<StudyProgress>? progress, CancellationToken cancellation)
    {
        const int MostWarnings = 3;
        using var programs = OwnTrackers.KeepRunning([Tracker], cancellation);
        var costs = new Dictionary<string, double>();
        double[]? scales = null;
        int repeats = 0, failures = 0;

        double Cost(double[] steps)
        {
            // Rounding and the ends of a range make many steps give the same settings.
            string key = string.Join(' ', ValuesAt(steps).Select(value => Figure.Exact(value)));
            if (costs.TryGetValue(key, out double known))
            {
                repeats++;
                return known;
            }

            if (TryBind(steps) is not { } options)
                return costs[key] = double.PositiveInfinity;

            double[] means;
            try
            {
                means = [.. Measure(source => source.Training, options, null, cancellation).Select(values => values.Average(Badness))];
            }
            catch (TrackerException failure) when (scales is not null)
            {
                string settings = string.Join(' ', Parameters.Zip(ValuesAt(steps), (parameter, value) => parameter.Set(value)));
                if (++failures <= MostWarnings)
                    Warn?.Invoke($"{settings} is passed over. {failure.Message}");
                return costs[key] = double.PositiveInfinity;
            }

            // Each source counts by its change relative to the first settings, or a crowded scene would drown the others.
            scales ??= Array.ConvertAll(means, mean => double.IsFinite(mean) && mean != 0 ? Math.Abs(mean) : 1);
            progress?.Report(new StudyProgress(costs.Count + 1, Budget));
            return costs[key] = means.Zip(scales, (mean, scale) => mean / scale).Average();
        }

        double[] best = new PatternSearch(Cost, () => costs.Count < Budget && repeats < 100 * Budget).Minimise(Parameters.Count);
        if (!double.IsFinite(Cost(best)))
            throw new InputException(
                $"--metric {Metric}", "no setting gave it a value in every run. Check the name, or choose another metric.");

        // A failure on a test drive does not discard the search's result. That drive only has no value.
        void Tell(TrackerException failure)
        {
            lock (costs)
                Warn?.Invoke($"a drive that was not tuned on failed. {failure.Message}");
        }

        var tuned = Bind(best);
        double[][] before = Measure(source => source.Test, Tracker.Prepare(Changes), Tell, cancellation);
        double[][] after = Measure(source => source.Test, tuned, Tell, cancellation);
        return new TuningResult(
            tuned, ValuesAt(best), costs.Count, [.. Sources.Select((source, i) => Compare(source, before[i], after[i]))]);
    }

    private double[] ValuesAt(double[] steps) => [.. Parameters.Select((parameter, i) => parameter.ValueAt(steps[i]))];

    private TrackerSetup Bind(double[] steps) =>
        Tracker.Prepare([.. Changes, .. Parameters.Zip(ValuesAt(steps), (parameter, value) => parameter.Set(value))]);

    // The search may step outside what a setting allows, but it must start inside.
    private TrackerSetup? TryBind(double[] steps)
    {
        try
        {
            return Bind(steps);
        }
        catch (InputException) when (steps.Any(step => step != 0))
        {
            return null;
        }
    }

    /// <summary>The metric for each source and drive. A failure of the tracker is thrown, unless there is a place to tell it.</summary>
    private double[][] Measure(
        Func<TuningSource, IReadOnlyList<Trial>> part, TrackerSetup options, Action<TrackerException>? onFailure,
        CancellationToken cancellation)
    {
        bool ofTarget = !FlatScores.Names.Contains(Metric);
        double Value(Trial trial)
        {
            try
            {
                var scores = trial(options);
                return MetricNames.ValueIn(scores, scores.Flatten(ofTarget), Metric);
            }
            catch (TrackerException failure)
            {
                cancellation.ThrowIfCancellationRequested();
                if (onFailure is null)
                    throw;
                onFailure(failure);
                return double.NaN;
            }
        }

        var values = new Queue<double>(Workers.Map([.. Sources.SelectMany(part)], Jobs, Value, cancellation));
        return [.. Sources.Select(source => part(source).Select(_ => values.Dequeue()).ToArray())];
    }

    // A run without the metric tracked nothing, which must never look like a small error.
    private double Badness(double value) => double.IsNaN(value) ? double.PositiveInfinity : FlatScores.Badness(Metric, value)!.Value;

    private Gain Compare(TuningSource source, double[] before, double[] after)
    {
        var worsening = Sample.Describe([.. after.Zip(before, (now, then) => Badness(now) - Badness(then))]);
        int lost = after.Count(double.IsNaN) - before.Count(double.IsNaN);
        bool? isBetter = lost != 0 ? lost < 0
            : (worsening?.High ?? worsening?.Mean) < 0 ? true
            : (worsening?.Low ?? worsening?.Mean) > 0 ? false
            : null;
        var change = Sample.Describe([.. after.Zip(before, (now, then) => now - then)]);
        return new Gain(source, Sample.Describe(before)?.Mean, Sample.Describe(after)?.Mean, change, isBetter);
    }
}
