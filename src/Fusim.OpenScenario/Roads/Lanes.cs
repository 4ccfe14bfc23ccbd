namespace Fusim.OpenScenario.Roads;

/// <summary>One lane of a section. Ids count outwards from the centre lane, 0: positive to the left and negative to the right.</summary>
/// <param name="Id">As in the file.</param>
/// <param name="Start">The s that its widths and marks count from: that of the section which declares it.</param>
/// <param name="Type">Such as driving or sidewalk.</param>
/// <param name="Width">By the distance from its start.</param>
/// <param name="Border">The outer edge's distance from the centre lane, for a lane that has no width.</param>
/// <param name="Predecessor">Its id before the section's start.</param>
/// <param name="Successor">Its id after the section's end.</param>
/// <param name="Marks">The paint on its outer edge, each from a distance from its start.</param>
internal sealed record Lane(
    int Id, double Start, string Type, PiecewiseCubic Width, PiecewiseCubic Border, int? Predecessor, int? Successor,
    (double From, string Type)[] Marks)
{
    public bool IsDrivable => Type is "driving" or "entry" or "exit" or "onRamp" or "offRamp" or "connectingRamp" or "bidirectional"
        or "mwyEntry" or "mwyExit" or "slipLane" or "bus" or "taxi" or "HOV";

    /// <summary>Whether it is part of the carriageway, as a shoulder is and a pavement or a verge is not.</summary>
    public bool IsPaved => IsDrivable || Type is "shoulder" or "stop" or "parking" or "restricted" or "biking" or "roadWorks" or "shared";

    /// <summary>The lane that follows for someone who goes with s (1) or against it (-1).</summary>
    public int? Next(int direction) => direction > 0 ? Successor : Predecessor;
}

/// <summary>A stretch of road over which the lanes stay the same.</summary>
/// <param name="Start">Its first s.</param>
/// <param name="Lanes">From the rightmost to the leftmost, with the centre lane and no gap in the ids.</param>
internal sealed record LaneSection(double Start, Lane[] Lanes)
{
    public int Rightmost => Lanes[0].Id;

    public int Leftmost => Lanes[^1].Id;

    public Lane this[int id] => Lanes[id - Rightmost];

    public bool Has(int id) => id != 0 && id >= Rightmost && id <= Leftmost;

    /// <summary>The id that lies this many lanes to the left, where the centre lane does not count.</summary>
    public static int Beside(int id, int lanes)
    {
        long rank = Math.Clamp((id > 0 ? id - 1L : id) + lanes, -1_000_000, 1_000_000);
        return (int)(rank >= 0 ? rank + 1 : rank);
    }

    /// <summary>A line along a lane, from its inner edge (0) to its outer (1), as metres left of the centre lane and their slope.</summary>
    public (double Value, double Slope) Line(int id, double share, double s)
    {
        int side = Math.Sign(id);
        (double Value, double Slope) inner = default, outer = default;
        for (int i = side; side != 0 && i * side <= id * side; i += side)
        {
            inner = outer;
            var lane = this[i];
            var (width, slope) = lane.Width.At(s - lane.Start);
            outer = lane.Width.IsEmpty && !lane.Border.IsEmpty
                ? lane.Border.At(s - lane.Start)
                : (inner.Value + (side * width), inner.Slope + (side * slope));
        }

        return (double.Lerp(inner.Value, outer.Value, share), double.Lerp(inner.Slope, outer.Slope, share));
    }
}
