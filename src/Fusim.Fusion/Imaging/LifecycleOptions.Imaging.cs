namespace Fusim.Fusion;

public sealed partial record LifecycleOptions
{
    /// <summary>
    /// Existence rule: the confidence at which a detection with a class, size or box speaks neither for its track nor against it. Such a
    /// track is reported only while its detections speak for it; 0 switches that off.
    /// </summary>
    public double EvenConfidence { get; set; } = 0.5;
}
