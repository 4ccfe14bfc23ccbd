namespace Fusim.Fusion;

/// <summary>A detection that was associated with a track.</summary>
/// <param name="Detection">Its index in the scan.</param>
/// <param name="TrackId">Zero for a track that has no id yet.</param>
/// <param name="TrackAge">Seconds since the track's first detection.</param>
/// <param name="Residual">The innovation: measured less predicted, in the sensor's own values.</param>
/// <param name="Dimension">How many values were measured.</param>
/// <param name="Nis">The normalised innovation squared; its mean is the dimension when the filter is consistent.</param>
public readonly record struct DetectionMatch(int Detection, long TrackId, double TrackAge, Detection Residual, int Dimension, double Nis);
