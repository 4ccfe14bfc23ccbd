using System.Diagnostics;
using System.Text;
using Fusim.Formats;
using Fusim.Fusion;

namespace Fusim.Experiments.Faults;

/// <summary>The time that the health checks and the joint mount estimator add to a scan.</summary>
internal sealed class HealthCostExperiment : IExperiment
{
    private const double SecondsPerRow = 5;

    public string Name => "health-cost";

    public string Run(Folders folders)
    {
        var page = new StringBuilder("""
            # The cost of the health checks

            Mean microseconds a scan on one thread. The two settings take turns, and each scan counts with its fastest pass.
            *Off* is `health.enabled` false and `calibration` none.

            | recording | tracker | off | as shipped | added |
            | --- | --- | ---: | ---: | ---: |

            """);
        foreach (string name in new[] { "highway", "crowd50", "crowd2000" })
        {
            var recording = RecordingFolder.Read(Path.Combine(folders.Reference, "recordings", name));
            (EgoState[] ego, Scan[] scans) = ([.. recording.Ego], [.. recording.Scans]);
            foreach (TrackerOptions on in new[] { TrackerOptions.Named("gnn-kalman"), TrackerOptions.Named("default") })
            {
                TrackerOptions off = on with { Health = new() { Enabled = false }, Calibration = CalibrationKind.None };
                double[] without = [.. scans.Select(_ => double.MaxValue)], with = [.. without];
                for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < SecondsPerRow;)
                {
                    Pass(new Tracker(recording.Rig, off), ego, scans, without);
                    Pass(new Tracker(recording.Rig, on), ego, scans, with);
                }

                (double before, double after) = (without.Average(), with.Average());
                string row = $"| `{name}` | `{on.Base}` | {before:0.0} | {after:0.0} | {after - before:0.0} |\n";
                page.Append(row);
            }
        }

        return page.ToString();
    }

    private static void Pass(Tracker tracker, EgoState[] ego, Scan[] scans, double[] fastest)
    {
        foreach (EgoState state in ego)
            tracker.AddEgo(state);
        for (int i = 0; i < scans.Length; i++)
        {
            long start = Stopwatch.GetTimestamp();
            tracker.AddScan(scans[i]);
            fastest[i] = Math.Min(fastest[i], (Stopwatch.GetTimestamp() - start) * 1e6 / Stopwatch.Frequency);
        }
    }
}
