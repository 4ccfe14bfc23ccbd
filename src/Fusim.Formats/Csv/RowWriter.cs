using Fusim.Fusion;

namespace Fusim.Formats.Csv;

/// <summary>Starts a table with these columns.</summary>
internal delegate RowWriter TableOpener(IReadOnlyList<string> header);

/// <summary>Takes rows cell by cell, for a CSV file or for the line protocol. Null and NaN are empty cells.</summary>
internal abstract class RowWriter : IDisposable
{
    public abstract RowWriter Add(string? text);

    public abstract RowWriter Add(double? number);

    public abstract RowWriter Add(long? number);

    public abstract RowWriter Add(Timestamp time);

    public abstract RowWriter AddEmpty(int count = 1);

    public abstract void EndRow();

    public abstract void Dispose();
}
