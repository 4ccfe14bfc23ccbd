using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;

namespace Fusim.Simulation.Worlds;

/// <summary>The lanes of one direction, and the traffic on them.</summary>
internal sealed class Carriageway
{
    /// <summary>The fewest metres of lane for each vehicle.</summary>
    public const double LeastPitch = 9;

    private const double LeastGap = 4, MeanPreferenceSeconds = 15, LeastLaneChangeSpeed = 3, JamWavelength = 250;

    private readonly Traffic traffic;
    private readonly Road road;
    private readonly int direction, population;
    private readonly int[] lanes;
    private readonly Vehicle?[] leaders;
    private readonly bool hasTrucks;
    private readonly VehicleMix mix;
    private Draws draws;
    private long made, attempts;

    /// <param name="setup">With traffic.</param>
    /// <param name="direction">1 along the road, -1 against it.</param>
    /// <param name="centre">Where along the road the ego starts.</param>
    public Carriageway(RunSetup setup, int direction, double centre)
    {
        (traffic, road, this.direction) = (setup.Scenario.Traffic!, setup.Road!.Road, direction);
        draws = new RandomStream(setup.Seed, "", direction > 0 ? "traffic" : "oncoming").At(0);
        mix = new(traffic, setup.Seed);
        lanes = [.. setup.TrafficLanes.Where(lane => (lane < road.Lanes) == (direction > 0))];
        leaders = new Vehicle?[road.Lanes + road.OncomingLanes];
        if (direction > 0 && setup.EgoDrivesWithTraffic)
        {
            // The ego's origin may be its rear axle, so it is given that much more room.
            var size = Dimensions.Of(setup.Scenario.Ego!);
            Ego = new(new("", "", size with { Length = size.Length + 3 }), LaneSharing.EgoLane(setup));
        }

        population = (direction > 0 ? traffic.Vehicles : traffic.Oncoming) + (Ego is null ? 0 : 1);
        if (population == 0)
            return;
        hasTrucks = 2 * traffic.Reach / Math.Ceiling((double)population / lanes.Length) >= LeastPitchWithTrucks;
        int firstLane = Ego is null ? 0 : Array.IndexOf(lanes, Ego.Lane);
        for (int i = 0; i < lanes.Length; i++)
            Fill(lanes[(firstLane + i) % lanes.Length], (population + lanes.Length - 1 - i) / lanes.Length, direction * centre);
        Vehicles.Sort((a, b) => (b.Progress, b.Lane).CompareTo((a.Progress, a.Lane)));
        Drive(0);
    }

    /// <summary>The foremost first.</summary>
    public List<Vehicle> Vehicles { get; } = [];

    public Vehicle? Ego { get; }

    private double LeastPitchWithTrucks => Math.Max(mix.Longest + LeastGap, LeastPitch);

    /// <summary>A vehicle in road coordinates, some seconds after the last step.</summary>
    public Movement OnRoad(Vehicle vehicle, double seconds)
    {
        var (progress, speed) = vehicle.After(seconds);
        var heading = new Vec(direction, 0);
        double offset = road.LaneCentre(vehicle.Lane);
        return vehicle.Lane == vehicle.NextLane
            ? new(new(direction * progress, offset), heading * speed, heading, 0, vehicle.Acceleration)
            : vehicle.Change.At(progress - vehicle.ChangeStart, speed, vehicle.Acceleration)
                .From(new(direction * vehicle.ChangeStart, offset), heading);
    }

    public void Move()
    {
        for (int i = 0; i < Vehicles.Count; i++)
        {
            var vehicle = Vehicles[i];
            (vehicle.Progress, vehicle.Speed) = vehicle.After(TrafficFlow.StepSeconds);
            if (vehicle.Progress >= vehicle.ChangeStart + vehicle.Change.Length)
                vehicle.Lane = vehicle.NextLane;
            for (int j = i; j > 0 && Vehicles[j - 1].Progress < vehicle.Progress; j--)
                (Vehicles[j - 1], Vehicles[j]) = (vehicle, Vehicles[j - 1]);
        }
    }

    /// <summary>Replaces vehicles that are out of reach, and decides what each does until the next step.</summary>
    public void Plan(double time, double centre, double centreSpeed)
    {
        double middle = direction * centre;
        while (Vehicles.Count > 0 && Vehicles[0].Progress > middle + traffic.Reach)
            Vehicles.RemoveAt(0);
        while (Vehicles.Count > 0 && Vehicles[^1].Progress < middle - traffic.Reach)
            Vehicles.RemoveAt(Vehicles.Count - 1);
        if (Vehicles.Count < population)
            TryToEnter(time, middle, direction * centreSpeed);

        for (int i = 0; i < Vehicles.Count; i++)
        {
            var vehicle = Vehicles[i];
            if (vehicle == Ego)
                continue;
            if (time >= vehicle.NextPreferenceTime)
                DrawPreference(vehicle, time);
            if (time >= vehicle.NextChangeTime && vehicle.Lane == vehicle.NextLane && vehicle.Speed > LeastLaneChangeSpeed)
                TryToChangeLane(i, time);
        }

        Drive(time);
    }

    /// <summary>Spreads vehicles over a lane, each at a random place in a slot of its own.</summary>
    private void Fill(int lane, int count, double middle)
    {
        double pitch = 2 * traffic.Reach / count, play = pitch - (hasTrucks ? LeastPitchWithTrucks : LeastPitch);
        int egoSlot = Ego?.Lane == lane ? count / 2 : -1;
        double front = middle + (egoSlot < 0 ? traffic.Reach - (pitch / 2) : egoSlot * pitch);
        Vehicle? leader = null;
        for (int slot = 0; slot < count; slot++)
        {
            var vehicle = slot == egoSlot ? Ego! : Make(lane, 0);
            vehicle.Progress = front - (slot * pitch) + (slot == egoSlot ? 0 : play * draws.Between(-0.3, 0.3));
            vehicle.Speed = Math.Clamp(leader is null ? double.MaxValue : vehicle.SafeSpeedBehind(leader), 0, DesiredSpeed(vehicle, 0));
            Vehicles.Add(leader = vehicle);
        }
    }

    private Vehicle Make(int lane, double time)
    {
        string id = FormattableString.Invariant($"{(direction > 0 ? GeneratedIds.Traffic : GeneratedIds.Oncoming)}{++made}");
        var body = mix.Make(id, attempts++, draws.Chance(traffic.TruckShare), hasTrucks);
        var vehicle = new Vehicle(body, lane) { NextChangeTime = NextChange(time) };
        DrawPreference(vehicle, time);
        return vehicle;
    }

    private void DrawPreference(Vehicle vehicle, double time) =>
        (vehicle.SpeedPreference, vehicle.NextPreferenceTime) = (draws.Between(-1, 1), time + draws.Exponential(MeanPreferenceSeconds));

    private double NextChange(double time) =>
        traffic.LaneChangesPerMinute > 0 ? time + draws.Exponential(60 / traffic.LaneChangesPerMinute) : double.PositiveInfinity;

    private double DesiredSpeed(Vehicle vehicle, double time)
    {
        // From -1 in the driver's rightmost lane to 1 in the leftmost.
        var (first, count) = direction > 0 ? (0, road.Lanes) : (road.Lanes, road.OncomingLanes);
        double rank = count > 1 ? direction * ((2.0 * (vehicle.NextLane - first) / (count - 1)) - 1) : 0;
        double desired = traffic.Speed * (1 + (traffic.SpeedSpread * (rank + vehicle.SpeedPreference) / 2));
        if (traffic.StopAndGoPeriod is not { } period)
            return desired;

        // A wave that runs against the traffic, at another phase in each lane.
        double phase = (time / period) + (vehicle.Progress / JamWavelength) + (0.3 * vehicle.NextLane);
        return desired * Math.Clamp(0.5 + double.CosPi(2 * phase), 0, 1);
    }

    /// <summary>A newcomer enters behind if it is faster than the ego and ahead if slower, so that it comes nearer.</summary>
    private void TryToEnter(double time, double middle, double middleSpeed)
    {
        var vehicle = Make(lanes[draws.Below(lanes.Length)], time);
        vehicle.Progress = middle;
        vehicle.Speed = DesiredSpeed(vehicle, time);
        bool behind = vehicle.Speed > middleSpeed;
        vehicle.Progress += behind ? -traffic.Reach : traffic.Reach;
        int place = behind ? Vehicles.Count : 0;
        Vehicles.Insert(place, vehicle);
        if (Neighbour(place, -1, vehicle.Lane) is { } leader && vehicle.SafeSpeedBehind(leader) >= Math.Min(leader.Speed, vehicle.Speed))
            vehicle.Speed = Math.Min(vehicle.Speed, vehicle.SafeSpeedBehind(leader));
        if (Fits(place, vehicle.Lane))
            return;
        Vehicles.RemoveAt(place);
        made--;
    }

    private void TryToChangeLane(int place, double time)
    {
        var vehicle = Vehicles[place];
        int lane = vehicle.Lane + (draws.Chance(0.5) ? 1 : -1);
        if (Array.IndexOf(lanes, lane) < 0 || !Fits(place, lane))
            return;
        double length = Math.Max(vehicle.Speed * draws.Between(4, 6), 10 + (3 * vehicle.Body.Size.Length));
        vehicle.Change = new(length, direction * (road.LaneCentre(lane) - road.LaneCentre(vehicle.Lane)));
        (vehicle.NextLane, vehicle.ChangeStart, vehicle.NextChangeTime) = (lane, vehicle.Progress, NextChange(time));
    }

    private bool Fits(int place, int lane)
    {
        var vehicle = Vehicles[place];
        return (Neighbour(place, -1, lane) is not { } leader || vehicle.Speed <= vehicle.SafeSpeedBehind(leader))
            && (Neighbour(place, 1, lane) is not { } follower || follower.Speed <= follower.SafeSpeedBehind(vehicle));
    }

    private Vehicle? Neighbour(int place, int step, int lane)
    {
        for (int i = place + step; i >= 0 && i < Vehicles.Count; i += step)
        {
            if (Vehicles[i].Uses(lane))
                return Vehicles[i];
        }

        return null;
    }

    private void Drive(double time)
    {
        Array.Clear(leaders);
        foreach (var vehicle in Vehicles)
        {
            var otherLeader = vehicle.NextLane == vehicle.Lane ? null : leaders[vehicle.NextLane];
            vehicle.Drive(DesiredSpeed(vehicle, time), leaders[vehicle.Lane], otherLeader);
            leaders[vehicle.Lane] = leaders[vehicle.NextLane] = vehicle;
        }
    }
}
