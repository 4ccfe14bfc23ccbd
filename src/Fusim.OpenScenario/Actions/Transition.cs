using Fusim.OpenScenario.Playing;

namespace Fusim.OpenScenario.Actions;

internal enum Shape
{
    Step,
    Linear,
    Cubic,
    Sinusoidal,
}

internal enum Dimension
{
    Time,
    Distance,
    Rate,
}

/// <summary>The way from one value to another, over a time or a distance.</summary>
/// <param name="shape">Its form.</param>
/// <param name="span">Seconds or metres; infinite for a rate of zero.</param>
/// <param name="isByDistance">Which of the two.</param>
internal sealed class Transition(Shape shape, double span, bool isByDistance = false)
{
    private double progress;

    public bool IsOver => shape == Shape.Step || progress >= span - 1e-9;

    public bool EndsByTheClock => !IsOver && !isByDistance && double.IsFinite(span);

    /// <summary>How much of the change is made, from 0 to 1.</summary>
    public double Share => (IsOver ? 1 : progress / span) is var x && shape == Shape.Cubic ? x * x * (3 - (2 * x))
        : shape == Shape.Sinusoidal ? (1 - double.CosPi(x)) / 2
        : x;

    /// <param name="dynamics">An element with dynamicsShape, dynamicsDimension and value.</param>
    /// <param name="change">The whole change of the value.</param>
    /// <param name="meanSpeed">If the speed is what changes, its mean, which turns a distance into a time.</param>
    public static Transition Read(Node dynamics, double change, double? meanSpeed = null)
    {
        var shape = dynamics.Option<Shape>("dynamicsShape");
        if (shape == Shape.Step)
            return new(shape, 0);
        switch (dynamics.Option<Dimension>("dynamicsDimension"))
        {
            case Dimension.Time:
                return new(shape, dynamics.Size("value"));
            case Dimension.Distance:
                double distance = dynamics.Size("value");
                return meanSpeed is { } speed ? new(shape, speed > 0 ? distance / speed : 0) : new(shape, distance, isByDistance: true);
            default:
                // The rate is the greatest on the way, and its sign is that of the change.
                double peak = shape == Shape.Cubic ? 1.5 : shape == Shape.Sinusoidal ? Math.PI / 2 : 1;
                return new(shape, Math.Abs(change) < 1e-9 ? 0 : peak * Math.Abs(change / dynamics.Number("value")));
        }
    }

    /// <summary>Goes on by one step at this speed.</summary>
    public void Advance(double speed) => progress += isByDistance ? Math.Abs(speed) * Play.Step : Play.Step;
}
