namespace Fusim.Fusion;

/// <summary>A detection that updated a track, for diagnostics.</summary>
/// <param name="Detection">Its index in the scan.</param>
/// <param name="TrackId">Zero while the track is not confirmed.</param>
/// <param name="TrackAge">Seconds since the track's first detection.</param>
/// <param name="Residual">Measured less expected, in the sensor's own values.</param>
/// <param name="Dimension">How many values were measured.</param>
/// <param name="Nis">The normalised innovation squared; its mean is the dimension when the filter is consistent.</param>
internal readonly record struct Match(int Detection, long TrackId, double TrackAge, Detection Residual, int Dimension, double Nis);
