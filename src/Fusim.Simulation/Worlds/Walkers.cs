using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;

namespace Fusim.Simulation.Worlds;

/// <summary>A crowd. Each walker wanders, turns back at the square's edge, and is pushed away from those it is about to meet.</summary>
internal sealed class Walkers
{
    private const double StepSeconds = 0.1, RelaxSeconds = 1, LookAheadSeconds = 0.25;
    private const double PersonalSpace = 1, MostPush = 16, MostTurnRate = 0.4, TurnBackRate = 1;

    private readonly Walker[] walkers;
    private readonly Vec centre;
    private readonly double halfSide, cellSize;
    private readonly int cellsPerSide;

    // Where each walker is about to be, sorted by the cell of a grid, so that neighbours lie together in memory.
    private readonly int[] cellStarts;
    private readonly Vec[] places;
    private Draws draws;
    private long step;

    public Walkers(Crowd crowd, long seed)
    {
        draws = new RandomStream(seed, "", "crowd").At(0);
        (centre, halfSide) = (new(crowd.X, crowd.Y), Math.Sqrt(crowd.Walkers / crowd.Density) / 2);
        int rows = (int)Math.Ceiling(Math.Sqrt(crowd.Walkers));
        double spacing = 2 * halfSide / Math.Max(rows, 1), play = Math.Max(spacing - PersonalSpace, 0) / 2;
        (cellSize, cellsPerSide) = (Math.Max(spacing, PersonalSpace), rows + 2);
        cellStarts = new int[(cellsPerSide * cellsPerSide) + 1];
        places = new Vec[crowd.Walkers];
        walkers = new Walker[crowd.Walkers];
        for (int i = 0; i < walkers.Length; i++)
        {
            ref var walker = ref walkers[i];
            walker.Body = new(FormattableString.Invariant($"{GeneratedIds.Walker}{i + 1}"), "pedestrian", Dimensions.Of("pedestrian"));
            var slot = new Vec((i % rows) + 0.5, (i / rows) + 0.5) * spacing;
            walker.Position = slot + new Vec(draws.Between(-play, play) - halfSide, draws.Between(-play, play) - halfSide);
            walker.Aim = Vec.FromAngle(draws.Between(0, Math.Tau));
            walker.Pace = crowd.Speed * draws.Between(0.7, 1.3);
            walker.TurnRate = draws.Between(-MostTurnRate, MostTurnRate);

            // Those who start shoulder to shoulder start slowly.
            walker.Velocity = walker.Aim * (walker.Pace * Math.Clamp(play, 0.2, 1));
        }

        Steer();
    }

    public void AddBodies(double time, List<Body> bodies)
    {
        for (; (step + 1) * StepSeconds <= time; step++)
        {
            foreach (ref var walker in walkers.AsSpan())
                (walker.Position, walker.Velocity) = walker.After(StepSeconds);
            Steer();
        }

        double elapsed = time - (step * StepSeconds);
        foreach (ref var walker in walkers.AsSpan())
        {
            var (position, velocity) = walker.After(elapsed);
            walker.Body.Movement = velocity.LengthSquared > 1e-12
                ? new(centre + position, velocity, velocity.Unit, velocity.Cross(walker.Acceleration) / velocity.LengthSquared)
                : new(centre + position, velocity, walker.Aim);
            bodies.Add(walker.Body);
        }
    }

    private void Steer()
    {
        SortIntoCells();
        foreach (ref var walker in walkers.AsSpan())
        {
            if (draws.Chance(StepSeconds / 3))
                walker.TurnRate = draws.Between(-MostTurnRate, MostTurnRate);
            bool straying = Math.Max(Math.Abs(walker.Position.X), Math.Abs(walker.Position.Y)) > halfSide - 1
                && walker.Aim.Dot(walker.Position.Unit) > -0.5;
            double turnRate = straying ? Math.CopySign(TurnBackRate, walker.Position.Cross(walker.Aim)) : walker.TurnRate;
            if (walker.Pace > 0)
                walker.Aim = (walker.Aim + (walker.Aim.Left * (turnRate * StepSeconds))).Unit;
            walker.Acceleration = (((walker.Aim * walker.Pace) - walker.Velocity) * (1 / RelaxSeconds)) + Push(walker.Ahead, walker.Cell);
        }
    }

    private void SortIntoCells()
    {
        Array.Clear(cellStarts);
        foreach (ref var walker in walkers.AsSpan())
            cellStarts[walker.Cell = (Cell(walker.Ahead.Y) * cellsPerSide) + Cell(walker.Ahead.X)]++;
        for (int i = 1; i < cellStarts.Length; i++)
            cellStarts[i] += cellStarts[i - 1];
        foreach (ref var walker in walkers.AsSpan())
            places[--cellStarts[walker.Cell]] = walker.Ahead;
    }

    /// <summary>The grid has an empty border, so that every cell in use has eight neighbours.</summary>
    private int Cell(double coordinate) => Math.Clamp(1 + (int)((coordinate + halfSide) / cellSize), 1, cellsPerSide - 2);

    private Vec Push(Vec place, int cell)
    {
        Vec push = default;
        for (int row = cell - cellsPerSide; row <= cell + cellsPerSide; row += cellsPerSide)
        {
            foreach (var other in places.AsSpan(cellStarts[row - 1]..cellStarts[row + 2]))
            {
                var away = place - other;
                if (away.LengthSquared is > 0 and < PersonalSpace * PersonalSpace)
                    push += away.Unit * (MostPush * (1 - (away.Length / PersonalSpace)));
            }
        }

        return push;
    }

    private struct Walker
    {
        public Body Body;
        public Vec Position, Velocity, Acceleration, Aim;
        public double Pace, TurnRate;
        public int Cell;

        public readonly Vec Ahead => Position + (Velocity * LookAheadSeconds);

        public readonly (Vec Position, Vec Velocity) After(double seconds) =>
            (Position + ((Velocity + (Acceleration * (seconds / 2))) * seconds), Velocity + (Acceleration * seconds));
    }
}
