namespace Fusim.Formats.Csv;

/// <summary>What a column holds, which decides the units that its name may state.</summary>
internal enum Quantity
{
    Plain,
    Time,
    Length,
    Speed,
    Angle,
    AngularRate,
}

/// <summary>A column of a table that is being read.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Index">Its place from 0; negative if the table lacks it, and then every cell of it is empty.</param>
internal sealed record CsvColumn(string Name, int Index)
{
    public bool Present => Index >= 0;

    /// <summary>The factor from the written unit to metres, seconds and radians.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Whether the header or an option gave the unit, so that it need not be doubted.</summary>
    public bool UnitStated { get; init; }

    /// <summary>The largest size of a value.</summary>
    public double Limit { get; init; } = FileLimits.Magnitude;

    public TimeUnit TimeUnit => Scale switch
    {
        1e-3 => TimeUnit.Milliseconds,
        1e-6 => TimeUnit.Microseconds,
        1e-9 => TimeUnit.Nanoseconds,
        _ => TimeUnit.Seconds,
    };
}
