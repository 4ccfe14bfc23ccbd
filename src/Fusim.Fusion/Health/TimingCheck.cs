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
        if (lastArrival is not { } last || log.Now.SecondsSince(last) > shortestPatience)
        {
            // A long pause of the whole rig shows only now. A short one is not held against those that come back a moment later.
            for (int s = 0; s < clocks.Length; s++)
            {
                if (SilentSince(s, log.Now) is { } since)
                    RaiseSilent(s, since);
                clocks[s].Heard = log.Now;
            }
        }

        lastArrival = log.Now;
        JudgeRate(sensor, clocks[sensor]);
        JudgeLatency(sensor, clocks[sensor], scan.Arrival.SecondsSince(scan.Time));
        for (int s = 0; s < clocks.Length; s++)
        {
            Clock clock = clocks[s];
            double patience = clock.Patience * (clock.Scans == 0 ? AllStoppedFactor : 1);
            if (log.Now.SecondsSince(clock.Heard) > patience && !log.Has(s, FaultKind.Silent))
                RaiseSilent(s, log.Now);
        }
    }

    /// <summary>The faults of a rig that has sent nothing from its last scan up to a time. Asking changes nothing.</summary>
    public IEnumerable<Fault> SilentBy(Timestamp now) => Enumerable.Range(0, clocks.Length)
        .Select(s => SilentSince(s, now) is { } since ? log.Describe(s, FaultKind.Silent, since, Quiet(s, since)) : null).OfType<Fault>();

    public double? Latency(int sensor) => clocks[sensor].Scans > 0 ? clocks[sensor].Latency : null;

    private Timestamp? SilentSince(int sensor, Timestamp now) =>
        lastArrival is not null && !log.Has(sensor, FaultKind.Silent)
            && clocks[sensor].Heard.AddSeconds(AllStoppedFactor * clocks[sensor].Patience) is var due && due < now ? due : null;

    private void RaiseSilent(int sensor, Timestamp time)
    {
        log.Raise(sensor, FaultKind.Silent, Quiet(sensor, time)).Time = time;
        clocks[sensor].Periods = SparsePeriods;
    }

    private string Quiet(int sensor, Timestamp time) =>
        Invariant($"No scan for {time.SecondsSince(clocks[sensor].Heard):0.0} s; the rig states {1 / clocks[sensor].Period:0.#} a second.");

    private void JudgeRate(int sensor, Clock clock)
    {
        // One long gap is judged by itself, so it counts here only as a few lost scans.
        double periods = log.Now.SecondsSince(clock.Heard) / clock.Period;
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
        public Timestamp Heard;
        public double Scans, Periods = 1;
        public double Latency, Capped, Settled, Usual, Jitter, Previous;
    }
}
