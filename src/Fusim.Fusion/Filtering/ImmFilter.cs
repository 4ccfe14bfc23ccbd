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

    // By mode: the shares of the standing and of the moving modes besides it.
    private readonly (double Standing, double Moving)[] others;
    private readonly double totalShare;
    private readonly int rarest;

    public ImmFilter(IReadOnlyList<MotionMode> modes)
        : base(State.MaxSize, modes.Count)
    {
        settings = [.. modes.Select(mode => mode with { })];
        models = [.. settings.Select(mode => new Manoeuvre(mode))];
        previous = new Mode[modes.Count];
        others = [.. settings.Select(own => (SharesBeside(own, standing: true), SharesBeside(own, standing: false)))];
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
        Unsafe.SkipInit(out PerMode nis);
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
        Unsafe.SkipInit(out PerMode weights);
        Unsafe.SkipInit(out State offset);
        State mean = modes[0].Estimate.Mean;
        for (int m = 0; m < modes.Length; m++)
        {
            offset.SetDifference(modes[m].Estimate.Mean, modes[0].Estimate.Mean);
            mean.Add(offset, weights[m] = modes[m].Probability * inverse);
        }

        // P = Σ μ (P_m + d dᵀ), where d is a mode's mean less the mixture's.
        mixture.Mean = mean;
        SumCovariances(modes, weights, ref mixture.Covariance);
        for (int m = 0; m < modes.Length; m++)
        {
            offset.SetDifference(modes[m].Estimate.Mean, mean);
            mixture.Covariance.AddOuter(offset, offset, weights[m], State.MaxSize);
        }
        return total;
    }

    // Seven elements at a time, which stay in registers through all the modes.
    private static void SumCovariances(ReadOnlySpan<Mode> modes, in PerMode weights, ref Covariance sum)
    {
        for (int first = 0; first < Covariance.Index(State.MaxSize, 0); first += 7)
        {
            Lanes a = default, b = default, c = default, d = default, e = default, f = default, g = default;
            for (int m = 0; m < modes.Length; m++)
            {
                ref Lanes from = ref Unsafe.Add(ref Unsafe.AsRef(in modes[m].Estimate.Covariance.XX), first);
                Lanes w = weights[m];
                (a, b, c) = (Fma(from, w, a), Fma(Unsafe.Add(ref from, 1), w, b), Fma(Unsafe.Add(ref from, 2), w, c));
                (d, e) = (Fma(Unsafe.Add(ref from, 3), w, d), Fma(Unsafe.Add(ref from, 4), w, e));
                (f, g) = (Fma(Unsafe.Add(ref from, 5), w, f), Fma(Unsafe.Add(ref from, 6), w, g));
            }
            ref Lanes to = ref Unsafe.Add(ref sum.XX, first);
            (to, Unsafe.Add(ref to, 1), Unsafe.Add(ref to, 2), Unsafe.Add(ref to, 3)) = (a, b, c, d);
            (Unsafe.Add(ref to, 4), Unsafe.Add(ref to, 5), Unsafe.Add(ref to, 6)) = (e, f, g);
        }
    }

    // A mode ends at its own rate, and the next is drawn by share. So each mode starts from a blend of itself and the others.
    public override void Mix(in Bundle bundle, Span<Mode> modes, double seconds)
    {
        // Second moments about one point blend linearly, so each mode's is made once: M = P + d dᵀ, with d its mean less that point.
        Unsafe.SkipInit(out PerMode ended);
        Unsafe.SkipInit(out PerMode slow);
        Unsafe.SkipInit(out PerMode weights);
        State origin = modes[0].Estimate.Mean;
        for (int m = 0; m < modes.Length; m++)
        {
            ref readonly State mean = ref modes[m].Estimate.Mean;
            Lanes speed = Fma(mean.Vx, mean.Vx, mean.Vy * mean.Vy) * (1 / (StoppingSpeed * StoppingSpeed));
            slow[m] = Lanes.One / Fma(speed * speed, speed, Lanes.One);
            ended[m] = modes[m].Probability * (seconds / ((seconds + settings[m].Seconds) * totalShare));
            ref Mode moments = ref previous[m];
            moments.Estimate.Mean.SetDifference(mean, origin);
            moments.Estimate.Covariance.SetSum(modes[m].Estimate.Covariance, moments.Estimate.Mean);
            moments.Probability = modes[m].Probability - ended[m] * Fma(slow[m], All(others[m].Standing), All(others[m].Moving));
        }
        for (int to = 0; to < modes.Length; to++)
        {
            Lanes total = Lanes.Zero;
            for (int from = 0; from < modes.Length; from++)
                total += weights[from] = from == to ? previous[to].Probability : Flow(ended[from], slow[from], to);
            Lanes inverse = Lanes.One / total, x = default, y = default, vx = default, vy = default, a = default, b = default;
            for (int from = 0; from < modes.Length; from++)
            {
                ref readonly State mean = ref previous[from].Estimate.Mean;
                Lanes w = weights[from] *= inverse;
                (x, y, vx) = (Fma(mean.X, w, x), Fma(mean.Y, w, y), Fma(mean.Vx, w, vx));
                (vy, a, b) = (Fma(mean.Vy, w, vy), Fma(mean.A, w, a), Fma(mean.B, w, b));
            }
            var offset = new State { X = x, Y = y, Vx = vx, Vy = vy, A = a, B = b };
            ref Gaussian estimate = ref modes[to].Estimate;
            SumCovariances(previous, weights, ref estimate.Covariance);
            estimate.Covariance.AddOuter(offset, offset, -Lanes.One, State.MaxSize);
            estimate.Mean = origin;
            estimate.Mean.Add(offset, Lanes.One);
            modes[to].Probability = total;
            models[to].AddOnset(ref estimate, bundle.NoiseScale * (Lanes.One - weights[to]));
        }
    }

    [MethodImpl(Inline)]
    private Lanes Flow(Lanes ended, Lanes slow, int to) => (settings[to].Standing ? ended * slow : ended) * settings[to].Share;

    private double SharesBeside(MotionMode own, bool standing) =>
        settings.Where(mode => !ReferenceEquals(mode, own) && mode.Standing == standing).Sum(mode => mode.Share);

    // Not stackalloc, since the runtime does not recompile a method with that by its profile.
    [InlineArray(MotionMode.MaxModes)]
    private struct PerMode
    {
        private Lanes value;
    }
}
