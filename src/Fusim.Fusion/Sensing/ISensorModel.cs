namespace Fusim.Fusion;

/// <summary>An object's position and velocity along one frame's axes.</summary>
/// <param name="X">Metres along x.</param>
/// <param name="Y">Metres along y.</param>
/// <param name="Vx">Metres a second along x.</param>
/// <param name="Vy">Metres a second along y.</param>
public readonly record struct Kinematics(double X, double Y, double Vx, double Vy);

/// <summary>A sensor type of your own: what it would measure of an object, without noise.</summary>
public interface ISensorModel
{
    /// <summary>The standard deviation of each measured value; one to four of them.</summary>
    IReadOnlyList<double> Sigmas { get; }

    /// <summary>Writes the values that the sensor would report.</summary>
    /// <param name="relative">The object along the sensor's axes, relative to the moving sensor.</param>
    /// <param name="values">One place for each of <see cref="Sigmas"/>.</param>
    void Measure(Kinematics relative, Span<double> values);

    /// <summary>Whether a value is an angle in radians, whose residual must wrap at ±π.</summary>
    bool IsAngle(int index) => false;

    /// <summary>
    /// Where a detection lies in the sensor's frame, with the standard deviation of that place in metres; null if the detection
    /// does not fix a place. A sensor that gives none refines tracks but cannot start them.
    /// </summary>
    (double X, double Y, double Sigma)? Locate(Detection detection) => null;
}
