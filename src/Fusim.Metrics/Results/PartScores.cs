namespace Fusim.Metrics;

/// <summary>How well the objects of one class, or of one band of distance, were tracked.</summary>
public sealed record PartScores
{
    /// <summary>Metres: its part of the scene's GOSPA. The classes' parts add up to that, and so do the bands'.</summary>
    public double Gospa { get; set; }

    /// <summary>The share of its objects in all frames that had a track; null if it has only false tracks.</summary>
    public double? Availability { get; set; }

    /// <summary>Its objects with no track, summed over frames.</summary>
    public int Missed { get; set; }

    /// <summary>The tracks with no object that claim this class or lie in this band, summed over frames.</summary>
    public int FalseTracks { get; set; }

    /// <summary>The errors of its matches.</summary>
    public Rmse Rmse { get; set; } = new();
}

/// <summary>The figures that take time of their own, which a caller of many runs may go without.</summary>
[Flags]
internal enum ScoreExtras
{
    None = 0,

    /// <summary>Each object's safety figures.</summary>
    Safety = 1,

    /// <summary><see cref="Scores.Visible"/>.</summary>
    Visible = 2,

    /// <summary><see cref="Scores.Classes"/> and <see cref="Scores.Ranges"/>.</summary>
    Breakdown = 4,

    All = Safety | Visible | Breakdown,
}
