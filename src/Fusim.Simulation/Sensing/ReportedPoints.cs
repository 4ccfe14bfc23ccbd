using System.Numerics;
using Fusim.Fusion;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;
using Fusim.Simulation.Worlds;

namespace Fusim.Simulation.Sensing;

/// <summary>Chooses the points of an object that a sensor reports.</summary>
internal sealed class ReportedPoints(ScenarioSensor sensor, long seed, Viewpoint view, Sight sight)
{
    private const double DefaultReturnsPerMetre = 0.8;

    /// <summary>The range in metres at which a side gives half as many returns as it does close by.</summary>
    private const double HalfReturnsRange = 20;

    /// <summary>A side seen edge on still gives this share of the returns, from wheels, mirrors and seams.</summary>
    private const double EdgeOnShare = 0.3;

    private readonly RandomStream returns = new(seed, sensor.Id, "returns"), splits = new(seed, sensor.Id, "split");
    private readonly BoxFitter fitter = new(sensor.SplitProbability);
    private readonly List<(Vec Position, ObjectShape? Seen)> points = [];

    /// <summary>The points of the object just seen, each with its box if it has one; valid until the next call.</summary>
    public List<(Vec Position, ObjectShape? Seen)> Of(long scan, Body body)
    {
        points.Clear();
        if (sensor.Shape?.Outline == OutlineKind.ThreePoints)
        {
            points.Add((view.FootprintOf(body).Nearest, null));
        }
        else if (sensor.GivesImageBoxes)
        {
            if (ImageBoxes.Of(view, sight) is { } box)
                points.Add((NearestInView(), new() { Box = box }));
        }
        else if (sensor.TruePoint == ReportedPoint.VisibleBox)
        {
            foreach (var (centre, heading, size) in fitter.Fit(sight.Footprint, sight.Stretches, splits.At(scan, body.Key)))
                points.Add((centre, new() { Yaw = heading.Angle, Length = size.Length, Width = size.Width, Height = size.Height }));
        }
        else if (sensor.TruePoint == ReportedPoint.Outline)
        {
            AddReturns(returns.At(scan, body.Key));
        }
        else
        {
            points.Add((sensor.TruePoint == ReportedPoint.Nearest ? NearestInView() : VisibleMiddle(), null));
        }

        return points;
    }

    /// <summary>The mean number of returns that a piece of outline adds, at one return for each metre of a near side.</summary>
    public static double Strength(in Stretch stretch) =>
        double.Lerp(stretch.ApparentWidth, stretch.Length, EdgeOnShare) * HalfReturnsRange / (HalfReturnsRange + stretch.Middle.Length);

    private Vec NearestInView()
    {
        if (sight.Footprint.HoldsSensor || view.Sees(sight.Footprint.Nearest))
            return sight.Footprint.Nearest;
        var nearest = sight.Stretches[0].Nearest;
        foreach (var stretch in sight.Stretches)
            nearest = stretch.Nearest.LengthSquared < nearest.LengthSquared ? stretch.Nearest : nearest;
        return nearest;
    }

    private Vec VisibleMiddle()
    {
        if (sight.Footprint.HoldsSensor)
            return sight.Footprint.Nearest;
        double middleRay = (BitOperations.TrailingZeroCount(sight.OpenRays) + BitOperations.Log2((uint)sight.OpenRays)) / 2.0;
        var aim = OcclusionMap.Aim(sight.Edges, middleRay);
        var middle = aim * Math.Min(sight.Footprint.Crossing(aim).Enter, 1);
        return view.Sees(middle) ? middle : NearestInView();
    }

    /// <summary>One return and a Poisson number more, shared among the pieces in sight by their strength.</summary>
    private void AddReturns(Draws draws)
    {
        var stretches = sight.Stretches;
        double total = 0;
        foreach (var stretch in stretches)
            total += Strength(stretch);
        for (int count = 1 + draws.Poisson(total * (sensor.ReturnsPerMetre ?? DefaultReturnsPerMetre)); count > 0; count--)
        {
            int chosen = 0;
            double left = draws.Unit() * total;
            while (chosen < stretches.Length - 1 && (left -= Strength(stretches[chosen])) >= 0)
                chosen++;
            points.Add((stretches[chosen].At(draws.Unit()), null));
        }
    }
}
