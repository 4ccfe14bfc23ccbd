using System.Numerics;
using System.Runtime.CompilerServices;
using Fusim.Fusion.Motion;

namespace Fusim.Fusion.Filtering;

/// <summary>
/// Interacting multiple models: an extended Kalman filter for each motion mode, mixed by how likely each is. The bundle's own
/// estimate is the modes' combination, and all modes share the sensor's linearisation there.
/// </summary>
internal sealed class ImmFilter : Filter
{
    // No mode dies out, and no probability becomes a slow denormal number.
    private const double LeastProbability = 1e-9;

    // An object can come to stand only from about this speed, in m/s.
    private const double StoppingSpeed = 0.6;

    private readonly MotionMode[] settings;
    private readonly Manoeuvre[] models;
    private readonly Mode[] previous;
    private readonly double totalShare;
    private readonly int rarest;

    public ImmFilter(IReadOnlyList<MotionMode> modes)
        : base(State.MaxSize, modes.Count)
    {
        settings = [.. modes.Select(mode => mode with { })];
        models = [.. settings.Select(mode => new Manoeuvre(mode))];
        previous = new Mode[modes.Count];
        totalShare = settings.Sum(mode => mode.Share);
        rarest = settings.Length > 1 ? settings.Index().MinBy(mode => mode.Item.Share).Index : -1;
    }

    public override void Start(ref Bundle bundle, Span<Mode> modes, int lane, in Birth birth)
    {
        KalmanUpdate.Start(ref bundle.Estimate, lane, birth, (0, 0));
        for (int m = 0; m < modes.Length; m++)
        {
            Birth own = birth;
            if (settings[m].Standing)
                (own.Vx, own.Vy, own.AlongSigma, own.AcrossSigma) = (0, 0, StoppingSpeed / 2, StoppingSpeed / 2);
            else if (m == rarest && birth.MislabelledSigma > 0)
                own.AlongSigma = own.AcrossSigma = birth.MislabelledSigma;
            else if (settings[m].FollowsRoad)
                own.AcrossSigma = birth.KeepingSigma;
            double onset = Math.Max(models[m].FirstSigmas.A, models[m].FirstSigmas.B);
            KalmanUpdate.Start(ref modes[m].Estimate, lane, own, (onset, onset));
            At(modes[m].Probability, lane) = settings[m].Share / totalShare;
        }
    }

    public override (Lanes X, Lanes Y) Acceleration(in State state) => (state.A, state.B);

    public override void Predict(ref Bundle bundle, Span<Mode> modes, double dt)
    {
        Mix(modes, Math.Abs(dt), bundle.NoiseScale);
        for (int m = 0; m < modes.Length; m++)
        {
            ref Gaussian estimate = ref modes[m].Estimate;
            models[m].Propagate(ref estimate, dt);
            models[m].AddNoise(ref estimate.Covariance, estimate.Mean.Vx, estimate.Mean.Vy, Math.Abs(dt), bundle.NoiseScale);
        }

        Combine(modes, ref bundle.Estimate);
    }

    public override void Update(
        ref Bundle bundle, Span<Mode> modes, ref PredictedMeasurement predicted, in Observation observation, int values)
    {
        Span<Lanes> nis = stackalloc Lanes[MotionMode.MaxModes];
        Unsafe.SkipInit(out State offset);
        Observation own = observation;
        Lanes least = All(double.PositiveInfinity), total = Lanes.Zero;
        for (int m = 0; m < modes.Length; m++)
        {
            // ν_m = ν - H (x_m - x)
            ref Gaussian estimate = ref modes[m].Estimate;
            offset.SetDifference(estimate.Mean, bundle.Estimate.Mean);
            for (int k = 0; k < values; k++)
                own.Residuals[k] = observation.Residuals[k] - predicted.Rows[k].Dot(offset);
            KalmanUpdate.Project(estimate.Covariance, predicted.Rows, values, ref predicted);
            (nis[m], Lanes inverseDeterminant) = KalmanUpdate.Apply(ref estimate, ref predicted, own, values, Size);
            modes[m].Probability *= Sqrt(inverseDeterminant);
            least = Min(least, nis[m]);
        }

        // μ_m ∝ μ_m exp(-d_m² / 2) / √det S_m
        for (int m = 0; m < modes.Length; m++)
            total += modes[m].Probability *= Vector.Exp(Max((least - nis[m]) * 0.5, All(-60)));
        Lanes observed = Less(Lanes.Zero, observation.Size);
        for (int m = 0; m < modes.Length; m++)
            modes[m].Probability = Select(observed, Max(modes[m].Probability / total, All(LeastProbability)), modes[m].Probability);
        Combine(modes, ref bundle.Estimate);
    }

    /// <summary>The Gaussian with the mean and covariance of the modes' mixture. Their probabilities need not sum to one.</summary>
    /// <returns>The probabilities' sum.</returns>
    public static Lanes Combine(ReadOnlySpan<Mode> modes, ref Gaussian mixture)
    {
        Lanes total = Lanes.Zero;
        foreach (ref readonly Mode mode in modes)
            total += mode.Probability;
        Lanes inverse = Lanes.One / total;

        // The mean is summed as offsets from the first mode's, which keeps map-sized coordinates exact.
        Unsafe.SkipInit(out State offset);
        State mean = modes[0].Estimate.Mean;
        foreach (ref readonly Mode mode in modes[1..])
        {
            offset.SetDifference(mode.Estimate.Mean, modes[0].Estimate.Mean);
            mean.Add(offset, mode.Probability * inverse);
        }

        (mixture.Mean, mixture.Covariance) = (mean, default);
        foreach (ref readonly Mode mode in modes)
        {
            Lanes weight = mode.Probability * inverse;
            offset.SetDifference(mode.Estimate.Mean, mean);
            mixture.Covariance.Add(mode.Estimate.Covariance, weight);
            mixture.Covariance.AddOuter(offset, offset, weight, State.MaxSize);
        }

        return total;
    }

    // A mode ends at its own rate, and the next is drawn by share. So each mode starts from a blend of itself and the others.
    private void Mix(Span<Mode> modes, double dt, Lanes noiseScale)
    {
        Span<Lanes> ended = stackalloc Lanes[MotionMode.MaxModes], slow = stackalloc Lanes[MotionMode.MaxModes];
        modes.CopyTo(previous);
        for (int m = 0; m < modes.Length; m++)
        {
            ref readonly State mean = ref modes[m].Estimate.Mean;
            Lanes speed = Fma(mean.Vx, mean.Vx, mean.Vy * mean.Vy) * (1 / (StoppingSpeed * StoppingSpeed));
            slow[m] = Lanes.One / Fma(speed * speed, speed, Lanes.One);
            ended[m] = modes[m].Probability * (dt / (dt + settings[m].Seconds) / totalShare);
        }

        Span<Lanes> staying = stackalloc Lanes[MotionMode.MaxModes];
        for (int from = 0; from < modes.Length; from++)
        {
            staying[from] = modes[from].Probability;
            for (int to = 0; to < modes.Length; to++)
                staying[from] -= to == from ? Lanes.Zero : Flow(ended[from], slow[from], to);
        }

        for (int to = 0; to < modes.Length; to++)
        {
            for (int from = 0; from < modes.Length; from++)
                previous[from].Probability = from == to ? staying[to] : Flow(ended[from], slow[from], to);
            Lanes total = modes[to].Probability = Combine(previous, ref modes[to].Estimate);
            models[to].AddOnset(ref modes[to].Estimate, noiseScale * (Lanes.One - staying[to] / total));
        }
    }

    private Lanes Flow(Lanes ended, Lanes slow, int to) => (settings[to].Standing ? ended * slow : ended) * settings[to].Share;
}
