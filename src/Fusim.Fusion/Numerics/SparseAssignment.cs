namespace Fusim.Fusion.Numerics;

/// <summary>
/// The least-cost matching of rows to columns, by shortest augmenting paths. Only added pairs are allowed, and leaving a row
/// unmatched costs 0, so only negative costs are ever chosen. A search never leaves its row's connected group, and a row
/// with no conflict takes its best column at once, so the time is linear where groups are small.
/// </summary>
internal sealed class SparseAssignment
{
    private readonly Buffer<Edge> edges = new();
    private readonly Buffer<Row> rows = new();
    private readonly Buffer<Column> columns = new();
    private readonly Buffer<int> settled = new();
    private readonly PriorityQueue<int, double> frontier = new(64);

    public void Clear(int rowCount, int columnCount)
    {
        edges.Clear();
        rows.Resize(rowCount).Fill(new Row { FirstEdge = -1, Edge = -1 });
        columns.Resize(columnCount).Fill(new Column { Row = -1, Search = -1 });
    }

    /// <summary>Allows a pair. Pairs are numbered from 0 in the order of these calls.</summary>
    public void Add(int row, int column, double cost)
    {
        ref int first = ref rows[row].FirstEdge;
        edges.Add() = new Edge(row, column, first, cost);
        first = edges.Count - 1;
    }

    /// <summary>The row's column, or -1.</summary>
    public int ColumnOf(int row) => rows[row].Edge is >= 0 and var edge ? edges[edge].Column : -1;

    /// <summary>The number of the row's chosen pair, or -1.</summary>
    public int PairOf(int row) => rows[row].Edge;

    /// <summary>The column's row, or -1.</summary>
    public int RowOf(int column) => columns[column].Row;

    public void Solve()
    {
        for (int row = 0; row < rows.Count; row++)
        {
            if (!TakeBestIfFree(row))
                Augment(row);
        }
    }

    private bool TakeBestIfFree(int row)
    {
        (int best, double least) = (-1, 0);
        for (int e = rows[row].FirstEdge; e >= 0; e = edges[e].Next)
        {
            double reduced = edges[e].Cost - columns[edges[e].Column].Price;
            if (reduced < least)
                (best, least) = (e, reduced);
        }

        if (best < 0)
            return true;
        ref Column column = ref columns[edges[best].Column];
        if (column.Row >= 0)
            return false;
        (column.Row, rows[row].Edge, rows[row].Price) = (row, best, least);
        return true;
    }

    // Dijkstra over reduced costs. The path ends at a free column, or at a row that gives up its column and stays unmatched.
    private void Augment(int start)
    {
        frontier.Clear();
        settled.Clear();
        (int row, double reach, int end) = (start, 0, -1);
        (int quitter, double quitAt) = (start, double.PositiveInfinity);
        while (true)
        {
            double offset = reach - rows[row].Price;
            if (offset < quitAt)
                (quitter, quitAt) = (row, offset);
            Relax(row, offset, start, quitAt);
            int nearest = Nearest(quitAt);
            reach = nearest < 0 ? quitAt : columns[nearest].Distance;
            if (nearest < 0 || columns[nearest].Row < 0)
            {
                end = nearest;
                break;
            }

            columns[nearest].Settled = true;
            settled.Add() = nearest;
            row = columns[nearest].Row;
        }

        rows[start].Price += reach;
        foreach (int index in settled.Span)
        {
            ref Column column = ref columns[index];
            rows[column.Row].Price += reach - column.Distance;
            column.Price -= reach - column.Distance;
        }

        if (end < 0)
            (end, rows[quitter].Edge) = (ColumnOf(quitter), -1);
        while (end >= 0)
        {
            int via = columns[end].Via;
            row = columns[end].Row = edges[via].Row;
            (end, rows[row].Edge) = (ColumnOf(row), via);
        }
    }

    private void Relax(int row, double offset, int search, double limit)
    {
        for (int e = rows[row].FirstEdge; e >= 0; e = edges[e].Next)
        {
            ref Column column = ref columns[edges[e].Column];
            if (column.Search != search)
                (column.Search, column.Settled, column.Distance) = (search, false, double.PositiveInfinity);
            double distance = offset + edges[e].Cost - column.Price;
            if (column.Settled || !(distance < column.Distance && distance < limit))
                continue;
            (column.Distance, column.Via) = (distance, e);
            frontier.Enqueue(edges[e].Column, distance);
        }
    }

    private int Nearest(double limit)
    {
        while (frontier.TryDequeue(out int column, out double distance) && distance < limit)
        {
            if (!columns[column].Settled)
                return column;
        }

        return -1;
    }

    private readonly record struct Edge(int Row, int Column, int Next, double Cost);

    private struct Row
    {
        public int FirstEdge, Edge;
        public double Price;
    }

    private struct Column
    {
        public int Row, Via, Search;
        public bool Settled;
        public double Price, Distance;
    }
}
