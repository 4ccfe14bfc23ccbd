using Fusim.Fusion.Numerics;

namespace Fusim.Fusion.Sensing;

/// <summary>What a sensor would report of the tracks in a bundle, from where it is now.</summary>
/// <param name="size">How many values it measures.</param>
/// <param name="angles">Bit i is set if value i is an angle.</param>
internal abstract class MeasurementModel(int size, int angles = 0)
{
    /// <summary>The span of relative speeds, in m/s, over which clutter and new objects are taken to be spread.</summary>
    protected const double SpeedSpan = 60;

    /// <summary>Set before each scan.</summary>
    public SensorFrame Frame;

    public int Size { get; } = size;

    /// <summary>Whether the values are linear in the state, so that sigma points would add nothing.</summary>
    public virtual bool IsLinear => false;

    public bool IsAngle(int value) => (angles >> value & 1) != 0;

    /// <summary>Measured less expected, the short way round for an angle.</summary>
    [System.Runtime.CompilerServices.MethodImpl(LaneMath.Inline)]
    public double Residual(int value, double measured, double expected) =>
        IsAngle(value) ? LaneMath.Wrap(measured - expected) : measured - expected;

    /// <summary>z = h(state), for objects whose bottoms are <paramref name="elevation"/> above the ego's ground plane.</summary>
    public abstract void Measure(in State state, in Lanes elevation, ref PerValue<Lanes> values);

    /// <summary>∂h/∂state</summary>
    public abstract void Linearise(in State state, in Lanes elevation, ref PerValue<Gradient> rows);

    /// <summary>Sets the place, spread, stray gains and area scale of a measurement from its values and variances.</summary>
    public abstract void Locate(ref Measurement measurement);
}
