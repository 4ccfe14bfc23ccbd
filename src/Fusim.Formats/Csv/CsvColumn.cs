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

    /// <summary>An angle that is in degrees unless its name says otherwise, and is read as degrees.</summary>
    Degrees,
}

/// <summary>A column of a table that is being read.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Index">Its place from 0; negative if the table lacks it, and then every cell of it is empty.</param>
internal sealed record CsvColumn(string Name, int Index)
{
    public bool Present => Index >= 0;

    /// <summary>Its name in the header.</summary>
    public string? Written { get; init; }

    /// <summary>Whether it was found under another program's name, and so may follow that program's convention.</summary>
    public bool IsAlias { get; init; }

    /// <summary>For a time in whole seconds, as ROS writes one: the column of its nanoseconds.</summary>
    public CsvColumn? Nanoseconds { get; init; }

    /// <summary>The factor from the written unit to metres, seconds and radians.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Whether the header or an option gave the unit. If so, the checks for a wrong unit are skipped.</summary>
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
