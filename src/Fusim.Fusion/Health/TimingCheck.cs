using Fusim.Fusion.Sensing;
using static System.FormattableString;

namespace Fusim.Fusion.Health;

/// <summary>Raises silent and late from the times at which scans arrive.</summary>
internal sealed class TimingCheck
{
    private const double PeriodsOfSilence = 5;

    // A sensor is also silent when its scans come this many periods apart on average, and recovers at the second figure.
    private const double SparsePeriods = 3.5, RecoveredPeriods = 2.2;

    // A sensor that is starting up, or a rig that has paused as a whole, gets this many times as long.
    private const double AllStoppedFactor = 3;

    // Seconds by which the mean latency may grow, and the scans that the recent and the settled mean span.
    private const double Growth = 0.12, RecentScans = 8, SettledScans = 40;

    private readonly Clock[] clocks;
    private readonly FaultLog log;
    private readonly double lateSeconds, shortestPatience;
    private Timestamp? lastArrival;

    public TimingCheck(SensorState[] sensors, HealthOptions options, FaultLog log)
    {
        (this.log, lateSeconds) = (log, options.LateSeconds);
        clocks = [.. sensors.Select(sensor => new Clock(1 / sensor.Stated.RateHz, options.SilentSeconds))];
        shortestPatience = clocks.Min(clock => clock.Patience);
    }

    public void Arrived(int sensor, in Scan scan)
    {
        // A pause of the whole rig is not held against the sensors that come back a moment after the first.
        if (lastArrival is not { } last || log.Now.SecondsSince(last) > shortestPatience)
        {
            foreach (Clock each in clocks)
                each.Heard = log.Now;
        }

        lastArrival = log.Now;
        JudgeRate(sensor, clocks[sensor]);
        JudgeLatency(sensor, clocks[sensor], scan.Arrival.SecondsSince(scan.Time));
        FindSilent(1);
    }

    public void Tick()
    {
        lastArrival ??= log.Now;
        if (log.Now.SecondsSince(lastArrival.Value) > shortestPatience)
            FindSilent(AllStoppedFactor);
    }

    public double? Latency(int sensor) => clocks[sensor].Scans > 0 ? clocks[sensor].Latency : null;

    private void FindSilent(double leniency)
    {
        for (int s = 0; s < clocks.Length; s++)
        {
            Clock clock = clocks[s];
            double quiet = log.Now.SecondsSince(clock.Heard ??= lastArrival!.Value);
            if (quiet <= clock.Patience * (clock.Scans == 0 ? AllStoppedFactor : leniency) || log.Has(s, FaultKind.Silent))
                continue;
            log.Raise(s, FaultKind.Silent, Invariant($"No scan for {quiet:0.0} s; the rig states {1 / clock.Period:0.#} a second."));
            clock.Periods = SparsePeriods;
        }
    }

    private void JudgeRate(int sensor, Clock clock)
    {
        // One long gap is FindSilent's affair, so it counts here only as a few lost scans.
        double periods = log.Now.SecondsSince(clock.Heard!.Value) / clock.Period;
        clock.Periods += (Math.Min(periods, 2 * SparsePeriods) - clock.Periods) / RecentScans;
        clock.Heard = log.Now;
        if (clock.Periods < RecoveredPeriods)
            log.Clear(sensor, FaultKind.Silent);
        else if (clock.Periods > SparsePeriods && !log.Has(sensor, FaultKind.Silent))
            log.Raise(sensor, FaultKind.Silent, Invariant($"At most {100 / clock.Periods:0}% of the scans that the rig states arrive."));
    }

    private void JudgeLatency(int sensor, Clock clock, double latency)
    {
        clock.Scans++;
        double recent = 1 / Math.Min(clock.Scans, RecentScans), settled = 1 / Math.Min(clock.Scans, SettledScans);

        // One stalled scan is not a fault, so each counts only up to a little beyond the limit.
        clock.Latency += (latency - clock.Latency) * recent;
        clock.Capped += (Math.Min(latency, 2 * lateSeconds) - clock.Capped) * recent;
        clock.Settled += (latency - clock.Settled) * settled;
        clock.Jitter += (Math.Min(Math.Abs(latency - clock.Previous), Growth) - clock.Jitter) * settled;
        clock.Previous = latency;
        if (clock.Scans < RecentScans)
            return;
        clock.Usual = clock.Scans <= 2 * RecentScans ? clock.Settled : Math.Min(clock.Usual, clock.Settled);
        double limit = Math.Min(lateSeconds, clock.Usual + Growth) + clock.Jitter / 2;
        if (clock.Capped < limit - Math.Min(Growth, lateSeconds) / 3)
        {
            log.Clear(sensor, FaultKind.Late);
        }
        else if (clock.Capped > limit && !log.Has(sensor, FaultKind.Late))
        {
            string usual = clock.Usual + Growth < lateSeconds
                ? Invariant($"they took {1000 * clock.Usual:0}")
                : Invariant($"the limit is {1000 * lateSeconds:0}");
            log.Raise(sensor, FaultKind.Late,
                Invariant($"Its scans take {1000 * Math.Max(latency, clock.Latency):0} ms to arrive; {usual} ms."));
        }
    }

    private sealed class Clock(double period, double silentSeconds)
    {
        public readonly double Period = period, Patience = Math.Max(silentSeconds, PeriodsOfSilence * period);
        public Timestamp? Heard;
        public double Scans, Periods = 1;
        public double Latency, Capped, Settled, Usual, Jitter, Previous;
    }
}
