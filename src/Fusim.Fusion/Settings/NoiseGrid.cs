namespace Fusim.Fusion;

/// <summary>A sensor's noise by square cell of the ground, in its own frame. Outside the cells the rig's sigmas hold.</summary>
public sealed record NoiseGrid
{
    /// <summary>A cell's side in metres. Its edges lie at whole multiples of this along x, and cells are centred on the x axis.</summary>
    public double CellSize { get; set; } = 20;

    /// <summary>The cells whose noise is known.</summary>
    public IReadOnlyList<NoiseCell> Cells { get; set => field = ValueList.Of(value); } = ValueList.Of<NoiseCell>([]);

    internal NoiseGrid Copy() =>
        this with { Cells = ValueList.Copy(Cells, cell => cell with { Sigma = cell.Sigma is { } sigma ? sigma with { } : null! }) };

    internal (int Column, int Row) CellOf(double x, double y) => ((int)Math.Floor(x / CellSize), (int)Math.Floor(y / CellSize + 0.5));

    internal (double X, double Y) CentreOf((int Column, int Row) cell) => ((cell.Column + 0.5) * CellSize, cell.Row * CellSize);

    internal void Check(string path)
    {
        Require.Within(CellSize, 0.1, 10_000, $"{path}.cellSize");
        var seen = new HashSet<(int, int)>();
        for (int i = 0; i < Require.Present(Cells, $"{path}.cells").Count; i++)
        {
            string place = $"{path}.cells[{i}]";
            NoiseCell cell = Require.Present(Cells[i], place);
            Require.Within(cell.X, -1e6, 1e6, $"{place}.x");
            Require.Within(cell.Y, -1e6, 1e6, $"{place}.y");
            Require.That(seen.Add(CellOf(cell.X, cell.Y)), place, "an earlier entry lies in the same cell; keep one.");
            SensorSigma s = Require.Present(cell.Sigma, $"{place}.sigma");
            foreach (double? sigma in new[] { s.X, s.Y, s.Vx, s.Vy, s.Range, s.Bearing, s.RangeRate, s.U, s.V })
                Require.Within(sigma, 0, 1e4, $"{place}.sigma");
        }
    }
}

/// <summary>One cell of a <see cref="NoiseGrid"/>.</summary>
public sealed record NoiseCell
{
    /// <summary>The x of any point in it, in metres.</summary>
    public required double X { get; set; }

    /// <summary>The y of that point.</summary>
    public required double Y { get; set; }

    /// <summary>The sensor's sigmas there. One that is absent is the rig's.</summary>
    public required SensorSigma Sigma { get; set; }
}
